"""The Dynamics page's charts, graph and sentences."""
