"""Tries an installed vecmech. Run it with that environment's Python, in an empty folder outside the checkout."""

import json
import os
import secrets
import socket
import subprocess
import sys
import time
from http.client import HTTPConnection
from importlib.util import find_spec
from pathlib import Path
from shutil import which

SOURCE = Path(__file__).resolve().parents[1]
COMMAND = which("vecmech", path=Path(sys.executable).parent)


def vecmech(*arguments: str) -> str:
    return subprocess.run([COMMAND, *arguments], check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def names(folder: Path) -> set[Path]:
    paths = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    return {path for path in paths if not any(part.startswith((".", "__pycache__")) for part in path.parts)}


def try_the_lab() -> None:
    with socket.create_server(("127.0.0.1", 0)) as free:
        port, token = free.getsockname()[1], secrets.token_hex()
    settings = {**os.environ, "JUPYTER_TOKEN": token, "JUPYTER_RUNTIME_DIR": str(Path("runtime").absolute())}
    command = [COMMAND, "lab", "course", "--no-browser", f"--port={port}"]
    with Path("lab.log").open("wb") as log, subprocess.Popen(command, env=settings, stderr=log) as lab:
        try:
            for _ in range(150):
                time.sleep(0.2)
                connection = HTTPConnection("127.0.0.1", port, timeout=20)
                try:
                    connection.request("GET", f"/api/contents/01-four-bar.ipynb?token={token}")
                except ConnectionRefusedError:
                    continue
                assert json.load(connection.getresponse())["content"]["cells"]
                return
            sys.exit(f"JupyterLab did not start:\n{Path('lab.log').read_text(encoding='utf-8')}")
        finally:
            lab.terminate()


package = Path(find_spec("vecmech").origin).parent
assert not package.is_relative_to(SOURCE), package
for folder, installed in (("vecmech", package), ("units", package / "data/units")):
    assert not (missing := names(SOURCE / folder) - names(installed)), missing
solution = json.loads(vecmech("solve", "whitworth", "--at=165 град", "--json"))
assert solution["assembled"] == [True] and solution["power"]["residual"][0] < 1e-10
vecmech("report", "scotch-yoke", "--lang=uk", "-o", "note.pdf")
assert Path("note.pdf").read_bytes().startswith(b"%PDF")
vecmech("export", str(package / "data/worksheets/17-flywheel.ipynb"), "-o", "sheet.docx")
assert Path("sheet.docx").read_bytes().startswith(b"PK")
try_the_lab()
assert names(Path("course")) == names(SOURCE / "worksheets")
print("The installed vecmech works.")
