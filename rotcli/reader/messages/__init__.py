"""Text that repeats, such as a serial monitor or an echoed topic."""
