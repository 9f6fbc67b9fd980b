"""How null laws are drawn, and turned into p-values."""
