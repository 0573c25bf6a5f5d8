"""The HTTP API, for a LIMS: JSON in and out, over the same functions as the Python API."""
