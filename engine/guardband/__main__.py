"""`python -m guardband`."""

from guardband.cli import main

main()
