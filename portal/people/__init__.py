"""Signing in, one's own account, and inviting and managing other people."""
