"""The outbox: every email is a row first, and is then delivered."""
