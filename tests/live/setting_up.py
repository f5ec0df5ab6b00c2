"""The steps that every new user takes."""

import re

from playwright.sync_api import expect


def begin_set_up(visitor):
    visitor.page.goto("/config/integrations/dashboard/add?domain=prepaid_energy")
    visitor.press("OK")
    visitor.read_screen("Your credit")


def choose_the_middle_of_next_month(visitor):
    field = visitor.dialog.get_by_role("textbox", name="Day you can next top up")
    field.click()
    picker = visitor.page.locator("ha-dialog-date-picker")
    middle = picker.get_by_role("button", name=re.compile(r" 15$"))
    this_month = middle.get_attribute("aria-label")
    visitor.press("Next", picker)
    expect(middle).not_to_have_attribute("aria-label", this_month)
    middle.click()
    visitor.press("OK", picker)
    expect(field).to_have_value(re.compile("/15/"))
    expect(picker.get_by_role("dialog")).to_be_hidden()


def finish_set_up(visitor, closing_words):
    visitor.read_screen(closing_words)
    visitor.dialog.get_by_role("button", name=re.compile("finish", re.IGNORECASE)).click()
    # The wallet's own page or, if it has appliances, the integration's.
    expect(visitor.page).to_have_url(
        re.compile("/config/(devices/device|integrations/integration)/")
    )
