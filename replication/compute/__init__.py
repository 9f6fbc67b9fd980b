"""What a task computes. Each module has a `compute` whose result is plain JSON."""
