"""Changes that last from days to months, found so that they cannot become the baseline."""
