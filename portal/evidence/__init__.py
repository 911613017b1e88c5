"""Model monitoring: evidence, for staff, that the scores work."""
