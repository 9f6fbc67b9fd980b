"""From what the user passed to checked arrays."""
