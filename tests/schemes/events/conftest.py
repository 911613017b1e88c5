from tests.schemes.events.listening import news  # noqa: F401
