"""The Network page's data for the browser, its graph and its tables."""
