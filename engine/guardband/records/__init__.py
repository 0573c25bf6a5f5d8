"""What is kept as evidence: seals and records."""
