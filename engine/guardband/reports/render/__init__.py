"""Setting content in each format: the terminal, CSV, HTML, PDF, DOCX and XLSX."""
