"""Rejection rates by simulation, where only each test's decision counts."""
