"""Putting decisions before people and programs: as data, on the terminal, and as documents."""
