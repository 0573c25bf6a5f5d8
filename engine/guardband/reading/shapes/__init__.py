"""Grid → rows of results: where the header is, and which rows and columns hold results."""
