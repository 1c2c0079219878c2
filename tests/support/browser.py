"""`vecmech lab` on the loopback address, and Chromium to drive it."""

import json
import os
import re
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager

from playwright.sync_api import expect, sync_playwright

CHROMIUM = os.environ.get("VECMECH_CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
PATIENCE = 90_000  # milliseconds


@contextmanager
def lab(home, every_cell=True):
    """Gives the server's own record of itself. The server has no settings but vecmech's."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    folders = {f"JUPYTER_{name}_DIR": str(home / name) for name in ("CONFIG", "DATA", "RUNTIME")}
    # Every cell is kept on the page, so that nobody need scroll to find one.
    settings = home / "CONFIG/lab/user-settings/@jupyterlab/notebook-extension/tracker.jupyterlab-settings"
    settings.parent.mkdir(parents=True)
    settings.write_text('{"windowingMode": "none"}' if every_cell else "{}")
    command = [sys.executable, "-m", "vecmech", "lab", str(home / "course"), "--no-browser", f"--port={port}"]
    with (
        (home / "log").open("w") as log,
        subprocess.Popen(command, env=os.environ | folders, stdin=subprocess.DEVNULL, stdout=log, stderr=log) as server,
    ):
        try:
            yield _record(home, server)
        finally:
            server.terminate()


def _record(home, server):
    for _ in range(PATIENCE // 100):
        assert server.poll() is None, (home / "log").read_text()
        try:
            record = json.loads(next((home / "RUNTIME").glob("jpserver-*.json")).read_text())
            urllib.request.urlopen(record["url"] + "api", timeout=30).close()
            return record
        except (StopIteration, ValueError, OSError):
            time.sleep(0.1)
    raise TimeoutError("JupyterLab did not start")


@contextmanager
def page():
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=CHROMIUM, args=quiet)
        opened = chromium.new_page(viewport={"width": 1400, "height": 1200})
        opened.set_default_timeout(PATIENCE)
        expect.set_options(timeout=PATIENCE)
        yield opened
        chromium.close()


def open_worksheet(page, lab, name):
    page.goto(f"{lab['url']}lab/workspaces/{name.partition('.')[0]}/tree/{name}?token={lab['token']}")
    expect(page.get_by_text(re.compile(r"Python 3.*\| Idle"))).to_be_visible()


def run_all(page):
    page.get_by_role("menuitem", name="Run").click()
    page.locator(".lm-Menu-item", has_text="Run All Cells").first.click()
    expect(page.locator(".jp-CodeCell .jp-InputPrompt").last).to_have_text(re.compile(r"\d"))
    expect(page.locator(".jp-InputPrompt", has_text="*")).to_have_count(0)


def run_worksheet(page, lab, name):
    """Open a worksheet, run all its cells, and return its first interactive view."""
    open_worksheet(page, lab, name)
    run_all(page)
    view = page.locator(".vecmech-view").first
    expect(view.locator(".position")).to_contain_text("=")
    return view


def retype(page, old, new):
    """Change a cell's text, and run that cell alone."""
    cell = page.locator(".jp-CodeCell", has=page.locator(".cm-line", has_text=old)).first
    text = "\n".join(line.rstrip("\n") for line in cell.locator(".cm-line").all_inner_texts())
    cell.locator(".cm-content").click()
    page.keyboard.press("Control+a")
    page.keyboard.insert_text(text.replace(old, new))
    page.keyboard.press("Control+Enter")
