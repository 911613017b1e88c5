"""A scheme's monitoring plan: triggers, breaches, decisions and actions."""
