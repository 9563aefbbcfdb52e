"""A result in, a figure or widget out."""
