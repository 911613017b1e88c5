"""Exports from FAME and Orbis: a row for each company, under headings that give units and a year."""
