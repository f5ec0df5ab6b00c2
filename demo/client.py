"""A small blocking client for Home Assistant's REST and websocket APIs."""

import itertools
import json
import time
from collections import defaultdict, deque
from collections.abc import Callable
from typing import Any

import requests
from websockets.sync.client import ClientConnection

from . import DemoError

TIMEOUT = 60


class RefusedError(DemoError):
    """Home Assistant answered a websocket command with an error."""

    def __init__(self, error: dict[str, Any]) -> None:
        super().__init__(error["message"])
        self.error = error


def request(method: str, url: str, **options: Any) -> Any:
    """Make an HTTP request and return its JSON."""
    with requests.Session() as session:
        session.trust_env = False  # a proxy cannot reach this machine's loopback
        response = session.request(method, url, timeout=TIMEOUT, **options)
    response.raise_for_status()
    return response.json()


def sign_in(url: str, username: str, password: str) -> dict[str, Any]:
    """Sign in. The tokens come in the form that the frontend keeps in localStorage.hassTokens."""
    client = {"client_id": f"{url}/"}
    start = {**client, "handler": ["homeassistant", None], "redirect_uri": f"{url}/"}
    flow = request("POST", f"{url}/auth/login_flow", json=start)
    answer = {**client, "username": username, "password": password}
    step = request("POST", f"{url}/auth/login_flow/{flow['flow_id']}", json=answer)
    if step["type"] != "create_entry":
        raise DemoError(f"Home Assistant did not let '{username}' sign in.")
    grant = {**client, "grant_type": "authorization_code", "code": step["result"]}
    tokens = request("POST", f"{url}/auth/token", data=grant)
    expires = (time.time() + tokens["expires_in"]) * 1000
    return {**tokens, "hassUrl": url, "clientId": client["client_id"], "expires": expires}


def wait_for[T](what: str, probe: Callable[[], T | None], timeout: float = TIMEOUT) -> T:
    """Ask the probe until it gives something true, and return that."""
    deadline = time.monotonic() + timeout
    while not (answer := probe()):
        if time.monotonic() > deadline:
            raise DemoError(f"Gave up waiting for {what} after {timeout:g} seconds.")
        time.sleep(0.2)
    return answer


class Client:
    """One signed-in connection."""

    def __init__(self, url: str, access_token: str, socket: ClientConnection) -> None:
        self._url = url
        self._access_token = access_token
        self._socket = socket
        self._ids = itertools.count(1)
        self._unread: defaultdict[int, deque[dict[str, Any]]] = defaultdict(deque)
        self._receive()  # the request to authenticate
        socket.send(json.dumps({"type": "auth", "access_token": access_token}))
        if (answer := self._receive())["type"] != "auth_ok":
            raise RefusedError(answer)

    def rest(self, method: str, path: str, body: dict[str, Any] | None = None) -> Any:
        """Call the REST API at a path such as "states/switch.tv_plug"."""
        headers = {"Authorization": f"Bearer {self._access_token}"}
        return request(method, f"{self._url}/api/{path}", json=body, headers=headers)

    def command(self, command: str, /, **fields: Any) -> Any:
        """Send a websocket command and return its result."""
        return self._result(self._send(command, fields))

    def action(self, action: str, /, *, return_response: bool = False, **data: Any) -> Any:
        """Perform an action such as "switch.turn_off"; return its response if that is asked for."""
        domain, service = action.split(".")
        return self.command(
            "call_service",
            domain=domain,
            service=service,
            service_data=data,
            return_response=return_response,
        ).get("response")

    def _send(self, command: str, fields: dict[str, Any]) -> int:
        message_id = next(self._ids)
        self._socket.send(json.dumps({"id": message_id, "type": command, **fields}))
        return message_id

    def _result(self, message_id: int) -> Any:
        answer = self._next(message_id)
        if not answer["success"]:
            raise RefusedError(answer["error"])
        return answer["result"]

    def _next(self, message_id: int) -> dict[str, Any]:
        while not self._unread[message_id]:
            message = self._receive()
            self._unread[message["id"]].append(message)
        return self._unread[message_id].popleft()

    def _receive(self) -> Any:
        return json.loads(self._socket.recv(TIMEOUT))
