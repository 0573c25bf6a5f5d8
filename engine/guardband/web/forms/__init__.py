"""Turning the data of files into the fields of forms, and back."""
