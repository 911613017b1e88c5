"""Reading the history of changes to records and access, and reverting a correction."""
