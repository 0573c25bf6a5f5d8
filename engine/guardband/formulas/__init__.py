"""The formula language: parsed, checked, simplified, compiled, linearised and printed. It knows no policy."""
