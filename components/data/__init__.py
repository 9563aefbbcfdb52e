"""The figures and tables of the Data page."""
