"""A scheme's levy page, and entering its figures and invoices."""
