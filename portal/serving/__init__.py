"""Runs the portal's processes, for `serve` and for gunicorn."""
