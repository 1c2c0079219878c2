"""A notebook's page without a browser: it talks to a real kernel as JupyterLab does, and keeps each cell's outputs."""

import os
import time
from contextlib import contextmanager, suppress
from queue import Empty
from uuid import uuid4

from jupyter_client.manager import start_new_kernel


class Page:
    def __init__(self, client):
        self.client, self.outputs, self.sliders = client, {}, {}
        self._owners, self._to_clear, self._deleted = {}, set(), []

    def run(self, **cells):
        """Each is a cell's ID and its code."""
        for id, code in cells.items():
            content = {"code": code, "silent": False, "store_history": True, "stop_on_error": False}
            request = self.client.session.msg("execute_request", content, metadata={"cellId": id})
            request["metadata"]["deletedCells"], self._deleted = self._deleted, []
            self._owners = {key: owner for key, owner in self._owners.items() if owner != id} | {request["msg_id"]: id}
            self.outputs[id] = []
            self._send(request)

    def delete(self, id):
        self._deleted.append(id)

    def reload(self):
        self.client.session.session, self._owners = uuid4().hex, {}

    def slide(self, name, value):
        data = {"method": "update", "state": {"value": value}, "buffer_paths": []}
        self._send(self.client.session.msg("comm_msg", {"comm_id": self.sliders[name], "data": data}))
        while self.take()["content"].get("data", {}).get("state") != {"disabled": False}:
            pass

    def wait(self, seconds):
        end = time.monotonic() + seconds
        while time.monotonic() < end:
            with suppress(Empty):
                self.take(0.1)

    def __getitem__(self, id):
        return "\n".join(filter(None, (text for _, text in self.outputs[id])))

    def _send(self, request):
        self.client.shell_channel.send(request)
        while True:
            message = self.take()
            is_own = message["parent_header"].get("msg_id") == request["msg_id"]
            if is_own and message["content"].get("execution_state") == "idle":
                return

    def take(self, timeout=90):
        message = self.client.get_iopub_msg(timeout=timeout)
        kind, content = message["msg_type"], message["content"]
        id, display = self._owners.get(message["parent_header"].get("msg_id")), content.get("transient", {})
        if kind == "comm_open" and "readout" in content["data"]["state"]:
            self.sliders[content["data"]["state"]["description"]] = content["comm_id"]
        elif kind == "update_display_data":
            for own in self.outputs.values():
                own[:] = [(key, _text(content) if key == display else text) for key, text in own]
        elif id and kind == "clear_output":
            self._to_clear.add(id)
        elif id and kind in ("display_data", "execute_result", "stream", "error"):
            self.outputs[id] = [*self.outputs[id] * (id not in self._to_clear), (display, _text(content))]
            self._to_clear.discard(id)
        return message


def _text(content):
    data = content.get("data", {})
    picture = f"<picture {hash(data['image/png'])}>" if "image/png" in data else ""
    return picture or data.get("text/plain") or content.get("text", "").strip() or "".join(content.get("traceback", []))


@contextmanager
def opened(folder, notebook=""):
    manager, client = start_new_kernel(cwd=str(folder), env=os.environ | {"JPY_SESSION_NAME": notebook})
    try:
        page = Page(client)
        page.run(start="%load_ext vecmech")
        yield page
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
