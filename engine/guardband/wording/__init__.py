"""Judgement → sentence, through sandboxed Jinja2 templates."""
