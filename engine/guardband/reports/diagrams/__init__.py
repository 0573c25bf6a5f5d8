"""The SVG diagrams of documents and pages."""
