"""Text that another program printed."""
