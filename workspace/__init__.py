"""What is stored and computed. Pages and the command line both call this floor."""
