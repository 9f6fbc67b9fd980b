"""How each chapter's figures are drawn. Their captions stand in the notebooks."""
