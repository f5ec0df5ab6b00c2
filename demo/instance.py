"""Start and stop a Home Assistant process."""

import fcntl
import os
import socket
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import requests
from websockets.sync.client import connect

from . import DemoError
from .client import Client, request, sign_in, wait_for
from .configuration import HOST, write_address

USERNAME = PASSWORD = "demo"

_LAUNCHER = Path(__file__).with_name("launcher.py")
_START_SECONDS = 300  # the first start compiles all of Home Assistant
_STOP_SECONDS = 30


def free_port() -> int:
    """A port that nothing listens on."""
    with socket.create_server((HOST, 0)) as server:
        return int(server.getsockname()[1])


class Instance:
    """Home Assistant in a configuration folder, on a port of this machine's loopback."""

    def __init__(self, folder: Path, port: int) -> None:
        self.folder = folder.resolve()
        self.port = port
        self.url = f"http://{HOST}:{port}"
        self.log = self.folder / "output.log"  # kept across restarts, unlike Home Assistant's own
        self._process: subprocess.Popen[bytes] | None = None

    def start(self) -> None:
        """Start, and return once everything is set up and the user can sign in."""
        self._check_port()
        write_address(self.folder, self.port)
        options = ["--config", str(self.folder), "--skip-pip", "--log-no-color"]
        with self.log.open("ab") as log:
            self._process = subprocess.Popen(
                [sys.executable, "-I", _LAUNCHER, *options],
                stdin=subprocess.PIPE,
                stdout=log,
                stderr=log,
                cwd=self.folder,
                # Unable to bind, it tries this port on every interface: make that fail as well.
                env={**os.environ, "SETUP_PORT": str(self.port)},
                start_new_session=True,  # Ctrl-C is ours to pass on
            )
        wait_for("Home Assistant to answer", self._answers, _START_SECONDS)
        self._create_first_user()
        with self.connect() as client:
            wait_for(
                "Home Assistant to start",
                lambda: client.command("get_config")["state"] == "RUNNING",
                _START_SECONDS,
            )

    def stop(self) -> None:
        """Shut down cleanly, or failing that by force."""
        if self._process is None:
            return
        self._process.terminate()
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(_STOP_SECONDS)
        self.kill()

    def kill(self) -> None:
        """End it with no chance to save anything, as a power cut would."""
        if self._process is not None:
            self._process.kill()
            self._process.communicate()
            self._process = None

    def restart(self) -> None:
        self.stop()
        self.start()

    def wait(self) -> int:
        """Wait until it ends by itself, and return its exit code."""
        return self._process.wait() if self._process else 0

    def wait_until_unused(self) -> None:
        """Give a Home Assistant whose demo was killed the time to shut itself down."""
        wait_for(f"the Home Assistant running in {self.folder} to stop", self._unused, 15)

    def tokens(self, username: str = USERNAME, password: str = PASSWORD) -> dict[str, Any]:
        """New tokens. As JSON in localStorage.hassTokens, they sign a browser in."""
        return sign_in(self.url, username, password)

    @contextmanager
    def connect(self, username: str = USERNAME, password: str = PASSWORD) -> Iterator[Client]:
        """A signed-in client, good until the next stop."""
        access_token = self.tokens(username, password)["access_token"]
        address = f"ws://{HOST}:{self.port}/api/websocket"
        with connect(address, max_size=None, max_queue=None, proxy=None) as websocket:
            yield Client(self.url, access_token, websocket)

    def last_output(self) -> str:
        """The end of the log."""
        return "\n".join(self.log.read_text(errors="replace").splitlines()[-20:])

    def _unused(self) -> bool:
        with suppress(BlockingIOError), (self.folder / ".ha_run.lock").open("a") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            return True
        return False

    def _check_port(self) -> None:
        try:
            socket.create_server((HOST, self.port)).close()
        except OSError as error:
            raise DemoError(
                f"Cannot listen on port {self.port}: {os.strerror(error.errno or 0)}. "
                "Choose another with --port."
            ) from error

    def _answers(self) -> bool:
        if self._process is None or self._process.poll() is not None:
            raise DemoError(f"Home Assistant stopped while starting:\n{self.last_output()}")
        try:
            request("GET", f"{self.url}/manifest.json")
        except requests.RequestException:
            return False
        return True

    def _create_first_user(self) -> None:
        if (self.folder / ".storage" / "auth_provider.homeassistant").exists():
            return
        user = {"name": "Demo", "username": USERNAME, "password": PASSWORD, "language": "en"}
        request("POST", f"{self.url}/api/onboarding/users", json={**user, "client_id": self.url})
