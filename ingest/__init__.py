"""Files in, clean tables and a report of what was done out."""
