"""Keep Home Assistant's list of repairs in line with the problems that a check finds."""

from collections.abc import Iterable
from dataclasses import dataclass

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import ATTR_CONFIG_ENTRY_ID
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir

from ..const import DOMAIN
from .wording import plain_markdown


@dataclass(frozen=True, slots=True)
class Problem:
    """Something that a person can mend. `key` names its words under `issues`."""

    key: str
    # The entity or statistic that it is about, if any.
    source: str = ""
    # More placeholders for its words. They are shown as text.
    details: tuple[tuple[str, str], ...] = ()
    fixable: bool = False
    severe: bool = False


class RepairList:
    """The repairs that one check of one wallet answers for."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry, check: str) -> None:
        self._hass = hass
        self._entry = entry
        self._check = check
        self._shown: set[Problem] | None = None

    @callback
    def async_show(self, found: Iterable[Problem]) -> None:
        """Raise these, and clear the check's others."""
        hass, entry, problems = self._hass, self._entry, set(found)
        if problems == self._shown:
            return
        self._shown = problems
        ids = {f"{entry.entry_id}_{each.key}_{each.source}": each for each in problems}
        for issue in _issues(hass, entry):
            if issue.issue_id not in ids and (issue.data or {}).get("check") == self._check:
                ir.async_delete_issue(hass, DOMAIN, issue.issue_id)
        for issue_id, problem in ids.items():
            texts = {"wallet": entry.title, **dict(problem.details)}
            ir.async_create_issue(
                hass,
                DOMAIN,
                issue_id,
                data={
                    ATTR_CONFIG_ENTRY_ID: entry.entry_id,
                    "key": problem.key,
                    "check": self._check,
                },
                is_fixable=problem.fixable,
                severity=ir.IssueSeverity.ERROR if problem.severe else ir.IssueSeverity.WARNING,
                translation_key=problem.key,
                translation_placeholders={"source": problem.source}
                | {name: plain_markdown(text) for name, text in texts.items()},
            )


@callback
def async_clear_problems(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Delete all of a wallet's repairs."""
    for issue in _issues(hass, entry):
        ir.async_delete_issue(hass, DOMAIN, issue.issue_id)


def _issues(hass: HomeAssistant, entry: ConfigEntry) -> list[ir.IssueEntry]:
    return [
        issue
        for issue in ir.async_get(hass).issues.values()
        if issue.domain == DOMAIN and issue.issue_id.startswith(entry.entry_id)
    ]
