"""Seeing, as staff, whether the workers, mail and queues are keeping up."""
