"""Turning a verdict into a statement, through plain sentences or sandboxed Jinja2 templates."""
