"""A fictional portfolio, for `serve --demo`."""
