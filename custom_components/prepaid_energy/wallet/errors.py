"""The engine's refusals as Home Assistant's translated errors."""

from collections.abc import Iterator
from contextlib import contextmanager

from homeassistant.exceptions import ServiceValidationError

from ..const import DOMAIN
from ..engine.errors import RefusedError


@contextmanager
def translated_refusals() -> Iterator[None]:
    """Raise a refusal as an error that the user can read."""
    try:
        yield
    except RefusedError as error:
        raise ServiceValidationError(
            translation_domain=DOMAIN,
            translation_key=error.key,
            translation_placeholders=error.placeholders,
        ) from error
