"""Tools for developing Offbeat. They are not installed with it."""
