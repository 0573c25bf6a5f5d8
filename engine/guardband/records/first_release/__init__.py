"""Verifying the records of release 1.0.0, some of whose readings and sentences have since been corrected."""
