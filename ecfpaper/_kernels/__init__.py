"""The compiled inner loops. Imported on first use, since numba is slow to load."""
