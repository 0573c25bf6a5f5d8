"""Reading a table's rows into results, once the role of each column is known."""
