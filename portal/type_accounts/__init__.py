"""Typing in, completing and correcting a set of accounts."""
