"""A scheme's monitoring plan: triggers, breaches, decisions and the meeting report."""
