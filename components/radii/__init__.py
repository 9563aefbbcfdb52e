"""The Radii page's charts and sentences."""
