"""A scheme's deficit and contributions, against what its employers earn and own."""
