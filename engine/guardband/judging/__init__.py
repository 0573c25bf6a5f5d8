"""Results → decisions → conclusions on samples."""
