"""Finished tasks, which all runs and notebooks share, and the files that they depend on."""
