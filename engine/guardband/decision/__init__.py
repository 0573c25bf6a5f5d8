"""A rule, a measurement and a limit → the verdict with its working. Pure: no files, clock or wording."""
