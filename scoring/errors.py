class ScoringError(ValueError):
    """Facts or rules that cannot be scored. The message is fit to show to a user."""


class FactError(ScoringError):
    """A fact that cannot be true, such as a period that ends before it starts."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.field = field


class ParentCycleError(ScoringError):
    """Parent links that lead back to where they began."""

    def __init__(self, references: list[str]) -> None:
        chain = " is owned by ".join([*references, references[0]])
        super().__init__(f"The parent links form a loop: {chain}.")
        self.references = references


class RulesError(ScoringError):
    """A rule file that is missing or malformed."""
