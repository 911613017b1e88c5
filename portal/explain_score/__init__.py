"""Asking of a score why it changed, how much headroom it has, and whether its data is sound."""
