"""Check, diff, seal, record and verify."""
