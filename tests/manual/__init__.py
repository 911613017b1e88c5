"""The README and docs/: their examples run, their links resolve, and their lists match the code."""
