"""Reading a file of results into rows of results. It knows nothing of policies."""
