"""The first release's own code makes an install, and today's code takes it over.

These tests outlive any rearrangement of the code, so they reach today's only through commands, HTTP, SQL,
`scoring`, the Celery application and Django's registries.
"""
