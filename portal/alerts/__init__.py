"""Choosing what to hear about, and the alerts and emails that follow."""
