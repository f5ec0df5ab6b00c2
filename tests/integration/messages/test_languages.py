import pytest

from tests.integration.support.family import Family, heater
from tests.integration.support.screens import Screens


@pytest.mark.parametrize(
    ("language", "currency", "phrases", "button"),
    [
        ("en", "GBP", ["on Saturday 7 February", "£2,499.", "We have paused"], "I've topped up"),
        ("es", "EUR", ["el sábado 7 de febrero", "2.499,", "Hemos pausado"], "Ya recargué"),
        ("id", "IDR", ["pada Sabtu, 7 Februari", "Rp2.500", "Kami menjeda"], "Sudah isi ulang"),
        ("fi", "EUR", ["on Saturday 7 February", "€2,499.", "We have paused"], "I've topped up"),
    ],
)
async def test_a_message_comes_in_the_homes_language(home, language, currency, phrases, button):
    """The fridge needs 600 a day for ten days, so 3,500 ends on the sixth, about 2,500 short."""
    home.hass.config.language, home.hass.config.currency = language, currency
    family = Family(home)
    await family.move_in(heater(), price=300, opening_balance=3500.0)
    message = await family.message()
    assert [phrase for phrase in phrases if phrase not in message] == [], message
    assert button in family.buttons()


async def test_set_up_suggests_a_name_in_the_homes_language(home):
    home.hass.config.language = "id"
    assert (await Screens.set_up(home)).values == {"name": "Listrik"}
