"""Watches The Gazette for winding-up petitions and other insolvency notices."""
