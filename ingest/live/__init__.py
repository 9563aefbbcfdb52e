"""Live sources in, messages about records out."""
