"""What is printed and signed: HTML, PDF and XLSX, with their diagrams."""
