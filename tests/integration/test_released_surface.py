"""What a release offered, every later one offers. The fixtures are only ever added to."""

import ast
import re
import sys
from types import ModuleType

import pytest

from benchmarks import backtest
from benchmarks.protocol import Setting, cases, score
from benchmarks.simulated_home import simulated_home
from tests.integration.support import surface
from tests.test_packaging import INTEGRATION, ROOT, leaves, read_json

FIXTURES = ROOT / "tests" / "fixtures"
SCRIPTS = {
    "bench": "benchmarks/timings/__main__.py",
    "demo": "demo/__main__.py",
    "release": "scripts/release",
}


def released(*kinds):
    files = FIXTURES.glob("surface_*.txt")
    lines = {line for path in files for line in path.read_text().splitlines()}
    found = {line for line in lines if line.startswith(kinds)}
    assert found
    return found


def flags(capsys):
    with pytest.raises(SystemExit):
        backtest.main(["--help"])
    for flag in re.findall(r"--[a-z-]+", capsys.readouterr().out.partition("\n\n")[0]):
        yield f"flag backtest {flag}"
    # These are read, not run: they need another environment, or take minutes.
    for script, path in SCRIPTS.items():
        for node in ast.walk(ast.parse((ROOT / path).read_text())):
            if isinstance(node, ast.Call) and ast.unparse(node.func).endswith("add_argument"):
                yield f"flag {script} {node.args[0].value}"


def states():
    """Every state and reason has words, which the translation tests see to."""
    for keys, _ in leaves(read_json(INTEGRATION / "translations" / "en.json")["entity"]):
        if keys[-2] == "state":
            yield f"state {'.'.join(keys)}"


async def test_entities_actions_events_and_the_websocket(home, hass_ws_client):
    offered = await surface.live_a_day(home)
    offered |= await surface.websocket(home, await hass_ws_client(home.hass))
    assert released("entity", "action", "response", "event", "websocket") - offered == set()
    required = surface.required_fields(home.hass)
    for line in released("requires"):
        _, action, *fields = line.split()
        assert set(required[action]) <= set(fields)


def test_states():
    assert released("state") - set(states()) == set()


def test_flags(capsys):
    assert released("flag") - set(flags(capsys)) == set()


def test_the_released_simulator_still_drives_the_engine(monkeypatch):
    simulator = ModuleType("benchmarks.released_simulator")
    simulator.__package__ = "benchmarks"
    monkeypatch.setitem(sys.modules, simulator.__name__, simulator)
    exec((FIXTURES / "simulator_1.py.txt").read_text(), simulator.__dict__)
    case = cases(simulated_home(58), Setting.WHOLE_HOUSE)[1]
    biased = simulator.Conditions(forecast_factor=1.1)
    result = score(case, simulator.run_controller(case, conditions=biased))
    assert (result.cut_off, result.psf > 80) == (0, True)
    assert simulator.run_published_once(case).any()
