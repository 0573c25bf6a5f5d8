"""File → grids of cells, each as the text that it shows."""
