"""What documents say, as plain data that every format sets in its own way."""
