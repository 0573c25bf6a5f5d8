"""Decisions, rules and contracts as data, and as text for a terminal."""
