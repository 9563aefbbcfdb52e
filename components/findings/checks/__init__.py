"""The words and charts for faults that the checks find, and for where the checks ran."""
