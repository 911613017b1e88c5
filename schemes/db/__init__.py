"""Database plumbing: bulk writes, lookups by many keys, locks, and waking workers after a commit."""
