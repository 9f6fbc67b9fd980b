"""The page on a reader's own curves, whose sentences have to suit any data."""
