"""Plain HTTP and the job manager."""
