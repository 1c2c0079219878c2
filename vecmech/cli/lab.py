"""`vecmech lab`."""

import argparse
import os
import signal
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from vecmech.document.writers import terminal
from vecmech.errors import VecmechError
from vecmech.files import bundled, write_new
from vecmech.linkage.command import Commands


def register(commands: Commands) -> None:
    about = "copy the worksheets to a folder, and open JupyterLab there"
    parser = commands.add_parser("lab", help=about, description=f"{about[0].upper()}{about[1:]}. No file is replaced.")
    default = Path("vecmech-worksheets")
    parser.add_argument("folder", nargs="?", type=Path, default=default, metavar="DIR", help=f"default {default}")
    parser.add_argument("--no-browser", action="store_true", help="print the address, and open no browser")
    parser.add_argument("--port", type=int, help="the port to try first")
    parser.set_defaults(run=run)


def copy_worksheets(folder: Path) -> list[Path]:
    """Copy those that are not there yet, and return them."""
    source, copied = bundled("worksheets"), []
    for path in sorted(source.rglob("*")):
        relative = path.relative_to(source)
        target = folder / relative
        hidden = any(part.startswith((".", "__")) for part in relative.parts)
        if path.is_file() and not hidden and not os.path.lexists(target):
            try:
                target.parent.mkdir(parents=True, exist_ok=True)
            except OSError as error:
                problem = f"cannot be made a folder ({error.strerror}); choose another DIR"
                raise VecmechError(problem, str(target.parent)) from None
            write_new(target, path.read_bytes())
            copied.append(target)
    return copied


def run(options: argparse.Namespace) -> int:
    if options.port is not None and not 0 <= options.port <= 65535:
        raise VecmechError(f"there is no port {options.port}; give one from 1024 to 65535, such as 8890", "--port")
    folder = Path(os.path.expanduser(options.folder))  # noqa: PTH111
    copied = copy_worksheets(folder)
    terminal.write([f"Copied {len(copied)} new files to {folder}. Opening JupyterLab; Ctrl-C stops it."], sys.stdout)
    sys.stdout.flush()
    # With -P, a file of the folder, such as random.py, is not taken for one of Python's own modules.
    command = [sys.executable, "-P", "-m", "jupyterlab", *_settings(folder.resolve())]
    command += ["--no-browser"] * options.no_browser + [f"--port={options.port}"] * (options.port is not None)
    command += ["--allow-root"] * (hasattr(os, "geteuid") and os.geteuid() == 0)  # as in a container
    with TemporaryDirectory(prefix="vecmech-", ignore_cleanup_errors=True) as data:
        _write_kernel(Path(data) / "kernels" / "python3")
        if _serve(command, folder, _environment(data)):
            cure = "if they name a setting, mend it in Jupyter's config, whose folders `jupyter --paths` lists"
            raise VecmechError(f"JupyterLab stopped, for the reason in its messages above; {cure}")
    return 0


def _settings(folder: Path) -> list[str]:
    """Those that decide what is opened, which outrank Jupyter's config. The address and the token are left to it."""
    first = min(bundled("worksheets").glob("*.ipynb")).name
    settings = {f"{app}.default_url": f"/lab/tree/{first}" for app in ("LabApp", "ServerApp")}
    roots = "ServerApp", "FileContentsManager", "MappingKernelManager"
    settings |= {f"{owner}.root_dir": str(folder) for owner in roots} | {"ServerApp.preferred_dir": str(folder)}
    settings |= {"FileContentsManager.preferred_dir": "", "ServerApp.file_to_run": ""}
    return [f"--{name}={value}" for name, value in settings.items()]


def _write_kernel(folder: Path) -> None:
    """The user's own kernel named python3 may belong to another Python, which has no vecmech.

    This one looks in the notebook's folder last, so a file there can be imported but cannot hide a library.
    """
    from ipykernel.kernelspec import write_kernel_spec

    start = "import sys; sys.path.append(''); from ipykernel import kernelapp; kernelapp.launch_new_instance()"
    command = [sys.executable, "-P", "-Xfrozen_modules=off", "-c", start, "-f", "{connection_file}"]
    write_kernel_spec(folder, overrides={"argv": command})


def _environment(data: str) -> dict[str, str]:
    changed = {"JUPYTER_PATH": os.pathsep.join(filter(None, [data, os.environ.get("JUPYTER_PATH")]))}
    if paths := os.environ.get("PYTHONPATH"):  # an empty or a relative entry would come to mean the course's folder
        changed["PYTHONPATH"] = os.pathsep.join(str(Path(path).absolute()) for path in paths.split(os.pathsep))
    return os.environ | changed


def _serve(command: list[str], folder: Path, environment: dict[str, str]) -> int:
    with subprocess.Popen(command, cwd=folder, env=environment) as server:
        signal.signal(signal.SIGTERM, lambda *_: server.terminate())
        while True:
            try:
                return server.wait()
            except KeyboardInterrupt:
                continue  # Jupyter got it too, and asks whether to stop
