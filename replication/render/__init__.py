"""A run's pages, which need no network: no script, and nothing from another host."""
