"""A score in words: what it means, why it changed, and what may be wrong with its data."""
