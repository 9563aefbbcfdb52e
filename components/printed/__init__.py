"""Results as the command line prints them: a readable table, or JSON. No Dash here."""
