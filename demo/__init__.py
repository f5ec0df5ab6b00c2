"""A real Home Assistant around a simulated home, for the demo and the live tests.

with running_demo(folder, free_port(), integration=release_zip, wallet=False) as instance:
    with instance.connect() as client:
        client.action("switch.turn_off", entity_id="switch.heater_plug")
    instance.restart()
"""


class DemoError(Exception):
    """The demo cannot go on; the message tells its user why."""
