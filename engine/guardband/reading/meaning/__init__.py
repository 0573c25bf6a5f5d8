"""Row → result: what headers and cells mean."""
