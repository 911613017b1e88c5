"""Trying changes to a company's figures on screen, and saving them as scenarios."""
