"""File → results. It knows nothing of policies."""
