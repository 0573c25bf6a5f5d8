"""What is decided for a sample as a whole: its calculated results, and the conclusion on it."""
