"""A company's score on figures other than its own: edits, events, their harms, and headroom."""
