"""The product's version, as written into records and reports."""

__version__ = "1.2.0"
