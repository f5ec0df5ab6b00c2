"""The card as a dashboard resource, which Cast and early pages load it from."""

import pytest
from homeassistant.components.lovelace.const import LOVELACE_DATA
from homeassistant.setup import async_setup_component

CARD = "/prepaid_energy/prepaid-energy-card.js"
OTHER = "/local/other-card.js"


@pytest.fixture
def listed(home):
    return lambda: [item["url"] for item in home.hass.data[LOVELACE_DATA].resources.async_items()]


async def set_up_dashboards(home, hass_storage, *urls):
    items = [{"id": str(n), "type": "module", "url": url} for n, url in enumerate(urls)]
    hass_storage["lovelace_resources"] = {"version": 1, "data": {"items": items}}
    assert await async_setup_component(home.hass, "lovelace", {})


async def test_it_is_listed_once_and_goes_with_the_last_wallet(
    home, hass_storage, listed, hass_client
):
    await set_up_dashboards(home, hass_storage, OTHER)
    wallets = [await home.add_wallet(), await home.add_wallet(title="Shop")]
    await home.restart()
    other, ours = listed()
    assert (other, ours.partition("?v=")[0]) == (OTHER, CARD)
    served = await (await hass_client()).get(ours)
    assert "prepaid-energy-card" in await served.text()
    assert "max-age" in served.headers["Cache-Control"]

    for wallet, left in zip(wallets, ([OTHER, ours], [OTHER]), strict=True):
        await home.hass.config_entries.async_remove(wallet.entry_id)
        assert listed() == left
    await home.add_wallet()
    assert listed() == [OTHER, ours]


@pytest.mark.parametrize("old", [CARD, f"{CARD}?v=0"])
async def test_an_older_address_is_brought_up_to_date(home, hass_storage, listed, old):
    await set_up_dashboards(home, hass_storage, old)
    await home.add_wallet()
    (url,) = listed()
    assert url != old
    assert url.startswith(f"{CARD}?v=")


async def test_resources_kept_in_yaml_are_left_alone(home, listed):
    config = {"resource_mode": "yaml", "resources": [{"url": OTHER, "type": "module"}]}
    assert await async_setup_component(home.hass, "lovelace", {"lovelace": config})
    entry = await home.add_wallet()
    assert listed() == [OTHER]
    await home.hass.config_entries.async_remove(entry.entry_id)
    assert listed() == [OTHER]
