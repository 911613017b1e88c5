"""Comparing two models or levy years across every company and scheme."""
