"""Terminal, CSV, JSON, XLSX, HTML and PDF."""
