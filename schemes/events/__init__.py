"""What befalls companies between sets of accounts: the kinds of event, and recording them."""
