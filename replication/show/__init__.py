"""The figures. Each function returns a Figure in the one style, and shows or saves nothing."""
