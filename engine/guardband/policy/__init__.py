"""A decision rule as its file writes it: from a YAML document to a frozen Policy."""
