"""Refusals, named so that the caller can translate them."""


class RefusedError(ValueError):
    """Input that cannot be accepted. Nothing has changed."""

    def __init__(self, key: str, **placeholders: object) -> None:
        """Name the cause by its translation key."""
        super().__init__(key)
        self.key = key
        self.placeholders = {name: str(value) for name, value in placeholders.items()}
