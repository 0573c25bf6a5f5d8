"""The command line."""

from guardband.cli.running import main

__all__ = ["main"]
