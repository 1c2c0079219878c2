"""The commands where the machine is against them: little memory, closed pipes, a full disk, another shell, a config."""

import errno
import io
import json
import os
import re
import shlex
import socket
import subprocess
import sys
import time
from http.client import HTTPConnection
from pathlib import Path

import pytest
from websocket import create_connection

import vecmech
from vecmech.cli import main

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
COMMAND = [sys.executable, "-m", "vecmech"]
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs /proc, /dev/full and a limit on memory")


@pytest.fixture
def wrong_answer(tmp_path, monkeypatch):
    """Arguments of a check that fails: the pin of a 60 mm crank at 120 rpm moves at 0.754 m/s."""
    monkeypatch.chdir(tmp_path)
    Path("answers").mkdir()
    Path("answers/one.txt").write_text("at = 60 deg\nv_A = 2 m/s\n", encoding="utf-8")
    return ["check", "offset-slider-crank", "answers"]


def with_spare_memory(megabytes, code):
    """Runs the code in a process that, once it has solved a mechanism, may grow by only so much."""
    limit = f"int(open('/proc/self/statm').read().split()[0]) * resource.getpagesize() + {megabytes} * 2**20"
    start = "import resource, sys, vecmech.cli; vecmech.load('jansen').solve().verify()"
    script = f"{start}\nresource.setrlimit(resource.RLIMIT_AS, [{limit}] * 2)\n{code}"
    return subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=120)


@on_linux
def test_too_little_memory_is_a_message_and_fewer_positions_cure_it():
    solve = "print(vecmech.cli.main(['solve', 'jansen', '--json', '--positions', '{}']))\n"
    done = with_spare_memory(60, solve.format(100_000) + solve.format(12))
    assert re.fullmatch(r"error: .*not enough memory.*fewer.*\n", done.stderr)
    refused, solved, status = done.stdout.splitlines()
    assert (refused, len(json.loads(solved)["input"]), status) == ("2", 12, "0")


@pytest.mark.parametrize(
    "error", [MemoryError(), OSError(errno.ENOMEM, ""), ImportError("a.so: failed to map segment from shared object")]
)
@pytest.mark.parametrize(
    "line",
    [
        "solve four-bar",
        "assemblies four-bar",
        "cycle four-bar",
        "machine four-bar --positions 5000",
        "check four-bar a.txt",
        "key four-bar -o a.csv",
        "blank four-bar -o a.csv",
        "worksheet four-bar -o a.ipynb",
        "report four-bar -o a.html",
        "examples",
    ],
)
def test_every_command_says_when_memory_runs_out(cli, monkeypatch, line, error):
    def fail(*_, **__):
        raise error

    monkeypatch.setattr(vecmech.Mechanism, "__init__", fail)
    status, _, errors = cli(*line.split())
    assert status == 2 and "not enough memory" in errors
    assert ("5,000 positions" in errors) == ("--positions" in errors) == ("--positions" in line)


@on_linux
def test_in_python_a_memory_error_carries_the_advice():
    done = with_spare_memory(60, "vecmech.load('jansen').solve(5_000_000)")
    assert re.search(r"MemoryError.*\nThere is not enough memory. Ask for fewer positions", done.stderr)


def test_a_missing_library_is_not_blamed_on_memory(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(ImportError):
        cli("solve", "scotch-yoke", "-o", "a.xlsx")


class Failing(io.FileIO):
    def __init__(self, file, code):
        super().__init__(file, "w")
        self.code = code

    def write(self, data):
        if self.code:
            code, self.code = self.code, 0
            raise OSError(code, os.strerror(code))
        return super().write(data)


def run_with_failing(monkeypatch, name, file, code, arguments):
    with io.TextIOWrapper(io.BufferedWriter(Failing(file, code)), "utf-8") as stream, monkeypatch.context() as patch:
        patch.setattr(sys, name, stream)
        return main(arguments)


@pytest.mark.parametrize("code", [errno.EPIPE, errno.EINVAL], ids=["as on Linux", "as on Windows"])
def test_a_closed_pipe_changes_neither_the_status_nor_the_files(wrong_answer, monkeypatch, capsys, code):
    for name, arguments, status in [
        ("stdout", ["solve", "four-bar", "--positions", "200"], 0),
        ("stdout", [*wrong_answer, "-o", "marks.csv"], 1),
        ("stderr", ["solve", "no-such-file"], 2),
    ]:
        reading, writing = os.pipe()
        os.close(reading)
        assert run_with_failing(monkeypatch, name, writing, code, arguments) == status
    assert "one.txt" in Path("marks.csv").read_text(encoding="utf-8")
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize("code", [errno.ENOSPC, errno.EINVAL, errno.EIO])
def test_output_that_a_file_did_not_take_is_an_error(tmp_path, monkeypatch, capsys, code):
    assert run_with_failing(monkeypatch, "stdout", tmp_path / "out", code, ["solve", "four-bar", "--json"]) == 2
    assert f"cut short ({os.strerror(code)})" in capsys.readouterr().err


def test_a_command_runs_with_no_streams_at_all(wrong_answer, monkeypatch):
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    assert [main(wrong_answer), main(["solve", "no-such-file"]), main(["schema"])] == [1, 2, 0]


@on_linux
def test_a_real_process_keeps_its_status_on_a_closed_pipe_and_reports_a_full_disk(wrong_answer):
    reading, writing = os.pipe()
    os.close(reading)
    assert subprocess.run([*COMMAND, *wrong_answer], stdout=writing, stderr=writing).returncode == 1
    os.close(writing)
    with Path("/dev/full").open("w") as full:
        done = subprocess.run([*COMMAND, "schema", "--help"], stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 2 and re.fullmatch("error: the output is cut short .*\n", done.stderr)


@on_linux
@pytest.mark.parametrize("output", [[], ["-o", "a.xlsx"]])
def test_a_disk_that_fills_up_halfway_is_reported(tmp_path, output):
    limited = ["sh", "-c", 'ulimit -f 1; exec "$@" > out.txt', "sh", sys.executable, "-B", "-u", "-m", "vecmech"]
    done = subprocess.run([*limited, "solve", "four-bar", *output], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 2 and re.fullmatch("error: .*make room.*\n", done.stderr)


def test_any_other_refusal_by_the_system_is_a_message(cli, monkeypatch):
    def fail(*_, **__):
        raise OSError(errno.ENOSPC, "No space left on device", "scratch")

    monkeypatch.setattr("openpyxl.Workbook.save", fail)
    status, _, errors = cli("solve", "scotch-yoke", "-o", "a.xlsx")
    assert status == 2 and "No space left on device" in errors


def only_for_one_shell(command):
    """What sh and Windows PowerShell 5.1 do not read alike. In the second, > writes UTF-16, and a,b is a list."""
    command = re.sub(r"(^|\s)#.*", "", command)
    bare = re.sub(r'"[^"$`\\]+"', "text", command)
    return re.findall(r"""[&|<>$`\\'"(){}@;,*~]|^\w+=|^(?:export|source|rm|which|python3)\b| -\w+\.""", bare)


@pytest.mark.parametrize(
    "command", ["a && b", "A=1 b", "a > b.csv", 'a "$b"', "a \\", "a --at 1,5", "source x", 'a ""', "a -oa.csv"]
)
def test_the_rule_for_shells_sees_what_differs(command):
    assert only_for_one_shell(command)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_manuals_commands_mean_the_same_in_sh_and_in_powershell(page):
    text = page.read_text(encoding="utf-8")
    commands = "".join(re.findall(r"^```sh\n(.*?)^```", text, re.DOTALL | re.MULTILINE)).splitlines()
    commands += re.findall(r"`((?:\w+=\S+ )?(?:uv|pip|vecmech|python|jupyter) [^`]*)`", text)
    assert [command for command in commands if only_for_one_shell(command)] == []


@pytest.mark.skipif(sys.platform == "win32", reason="reads the command as sh does")
@pytest.mark.parametrize("name", ["my press (2).toml", "з'єднання.toml", "it's $5.toml"])
def test_the_command_that_examples_suggests_can_be_copied(cli, name):
    suggested = cli("examples", "scotch-yoke", f"--output={name}")[1].partition("run: vecmech ")[2]
    words = subprocess.run(["sh", "-c", f"printf '%s\\n' {suggested}"], capture_output=True, check=True).stdout
    assert cli(*words.decode().splitlines())[0] == 0


def test_a_port_that_cannot_be_is_refused_with_one_that_can(cli):
    status, _, errors = cli("lab", "--port", "99999")
    assert status == 2 and "--port" in errors and not list(Path().iterdir())
    assert 1024 <= int(shlex.split(errors)[-1]) <= 65535


def test_the_lab_opens_the_course_whatever_the_config_and_the_folder_hold(tmp_path):
    course, other, kernel = tmp_path / "мій курс", tmp_path / "other", tmp_path / "data" / "kernels" / "python3"
    for folder in (course, other / "inner", kernel, tmp_path / "config"):
        folder.mkdir(parents=True)
    for name in ("random", "operator", "numpy", "vecmech", "jupyterlab"):
        (course / f"{name}.py").write_text("raise SystemExit('not the library')")
    (course / "mine.py").write_text("file = 'mechanisms/four-bar.toml'")
    (other / "old.ipynb").write_text("{}")
    (kernel / "kernel.json").write_text(json.dumps({"argv": [str(other / "python")], "display_name": "Another"}))
    config = {name: {"root_dir": str(other)} for name in ("ServerApp", "FileContentsManager", "MappingKernelManager")}
    config["ServerApp"] |= {"preferred_dir": str(other / "inner"), "file_to_run": str(other / "old.ipynb")}
    config["FileContentsManager"]["preferred_dir"] = "inner"
    (tmp_path / "config" / "jupyter_server_config.json").write_text(json.dumps(config))
    settings = {f"JUPYTER_{name.upper()}_DIR": str(tmp_path / name) for name in ("config", "data", "runtime")}
    settings |= {"JUPYTER_PREFER_ENV_PATH": "0", "PYTHONPATH": "."}
    with socket.create_server(("127.0.0.1", 0)) as free:
        command = [*COMMAND, "lab", course.name, "--no-browser", f"--port={free.getsockname()[1]}"]
    with subprocess.Popen(command, cwd=tmp_path, env=os.environ | settings, stdin=subprocess.DEVNULL) as lab:
        try:
            server = started(lab, tmp_path / "runtime")
            assert ask(server, "GET", "contents/00-start.ipynb")["content"]["cells"]
            code = "import mine, vecmech\nvecmech.load(mine.file).solve()"
            reply = run_in_notebook(server, "00-start.ipynb", code)
            assert reply["status"] == "ok", reply
            (opened,) = (tmp_path / "runtime").glob("jpserver-*open.html")
            assert "lab/tree/00-start.ipynb" in opened.read_text(encoding="utf-8")
        finally:
            lab.terminate()
    assert lab.returncode == 0 or sys.platform == "win32"


def started(lab, runtime):
    """The server's own record of its port and its token, once it answers."""
    for _ in range(900):
        assert lab.poll() is None
        try:
            server = json.loads(next(runtime.glob("jpserver-*.json")).read_text(encoding="utf-8"))
            ask(server, "GET", "status")
            return server
        except (StopIteration, ValueError, OSError):
            time.sleep(0.1)
    raise TimeoutError("JupyterLab did not start")


def ask(server, method, path, body=None):
    connection = HTTPConnection("127.0.0.1", server["port"], timeout=60)
    try:
        connection.request(method, f"/api/{path}?token={server['token']}", body and json.dumps(body))
        return json.load(connection.getresponse())
    finally:
        connection.close()


def run_in_notebook(server, path, code):
    session = ask(server, "POST", "sessions", {"path": path, "type": "notebook", "kernel": {"name": "python3"}})
    address = f"ws://127.0.0.1:{server['port']}/api/kernels/{session['kernel']['id']}/channels?token={server['token']}"
    header = {"msg_id": "1", "msg_type": "execute_request", "session": "1", "username": "", "version": "5.3"}
    request = {"header": header, "parent_header": {}, "metadata": {}, "content": {"code": code, "silent": False}}
    channel = create_connection(address, timeout=60, http_no_proxy=["127.0.0.1"])
    try:
        channel.send(json.dumps(request | {"channel": "shell"}))
        while (reply := json.loads(channel.recv()))["msg_type"] != "execute_reply":
            assert reply["content"].get("execution_state") not in ("restarting", "dead")
        return reply["content"]
    finally:
        channel.close()
