"""Django's admin finds records. Every change to one goes through `schemes.store.correct`."""
