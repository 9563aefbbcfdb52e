"""The figures and sentences of the Behavior page."""
