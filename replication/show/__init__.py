"""What every notebook uses: the figures' style, tables and sentences."""
