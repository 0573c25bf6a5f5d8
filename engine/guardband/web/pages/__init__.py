"""The workbench's pages, as Flask routes. Their HTML is in `web/templates`."""
