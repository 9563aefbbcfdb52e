"""Layouts and thin callbacks, one folder a page."""
