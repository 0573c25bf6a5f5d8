"""The command line."""

from guardband.cli.runner import main

__all__ = ["main"]
