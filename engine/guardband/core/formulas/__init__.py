"""The formula language of policies and specifications: parsing, checking, simplifying and running it."""
