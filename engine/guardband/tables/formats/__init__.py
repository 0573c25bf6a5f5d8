"""Opening each file format (CSV, XLSX, XLS, ODS, HTML) as grids of text cells."""
