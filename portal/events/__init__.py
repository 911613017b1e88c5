"""A company's dated events, and the notes that a scheme's people add to them."""
