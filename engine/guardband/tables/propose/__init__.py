"""Working out how a table is laid out, from its headers and values, where no layout says so."""
