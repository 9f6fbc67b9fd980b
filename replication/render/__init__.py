"""From executed notebooks to the site and the PDF."""
