"""CSV files and workbooks → rows; specifications and contracts: row → limit and policy."""
