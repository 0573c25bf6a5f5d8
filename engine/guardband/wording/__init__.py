"""A verdict with its working → sentence, through sandboxed Jinja2 templates."""
