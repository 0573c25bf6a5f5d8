"""Specifications and contracts: which limit and which rule apply to a result."""
