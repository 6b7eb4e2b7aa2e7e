"""Starts a script in a Python that has what it needs: Spot's bindings, and pinned packages."""

import importlib
import importlib.metadata
import importlib.util
import os
import signal
import subprocess
import sys
import zlib
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from . import spot_commands
from .errors import ScriptError
from .paths import ROOT

REQUIREMENTS = ROOT / "scripts" / "requirements.txt"


def launch(module: str, *, spot_bindings: bool, packages: Sequence[str] = ()) -> NoReturn:
    """Runs `main` of a module of this package, after starting anew in another Python if need be."""
    try:
        if spot_bindings:
            _require_spot_bindings()
        _require_packages(packages)
        status = importlib.import_module(f"{__package__}.{module}").main()
        sys.stdout.flush()
    except BrokenPipeError:
        # Python would otherwise complain while it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = 128 + signal.SIGPIPE
    except (ScriptError, OSError) as error:
        print(f"{Path(sys.argv[0]).name}: {error}", file=sys.stderr)
        status = 2
    except KeyboardInterrupt:
        status = 128 + signal.SIGINT
    sys.exit(status)


def _require_spot_bindings() -> None:
    """They must belong to the commands, or one table would mix two versions of Spot."""
    python = spot_commands.python()
    has_bindings = importlib.util.find_spec("spot") is not None
    if python:
        prefix = python.parent.parent
        is_based_on_it = Path(sys.base_prefix).resolve() == prefix
        if Path(sys.prefix).resolve() != prefix and not (is_based_on_it and has_bindings):
            _restart(python)
    if not has_bindings:
        raise spot_commands.lacking(f"{sys.executable} lacks Spot's Python bindings")
    bindings, commands = importlib.import_module("spot").version(), spot_commands.version()
    if bindings != commands:
        raise spot_commands.lacking(f"Spot's bindings are {bindings}, but its commands {commands}")


def _require_packages(packages: Sequence[str]) -> None:
    """Installs what is lacking into a virtual environment, which also sees Spot's bindings."""
    pins = [line for line in REQUIREMENTS.read_text().split() if line.split("==")[0] in packages]
    lacking = [pin for pin in pins if not _is_installed(pin)]
    if not lacking:
        return
    # One for each interpreter, since the bindings come with the interpreter.
    venv = ROOT / "target" / f"scripts-venv-{zlib.crc32(os.fsencode(sys.base_prefix)):08x}"
    python = venv / "bin" / "python"
    if Path(sys.prefix).resolve() != venv.resolve():
        if not python.exists():
            _run(sys.executable, "-m", "venv", "--system-site-packages", venv)
        _restart(python)
    print(f"Installing {' '.join(lacking)} into {venv} (needed once)", file=sys.stderr)
    _run(python, "-m", "pip", "install", "-q", "--disable-pip-version-check", *lacking)
    importlib.invalidate_caches()


def _is_installed(pin: str) -> bool:
    name, _, version = pin.partition("==")
    try:
        return importlib.metadata.version(name) == version
    except importlib.metadata.PackageNotFoundError:
        return False


def _restart(python: Path) -> NoReturn:
    os.execv(python, [str(python), *sys.argv])


def _run(*command: str | Path) -> None:
    # Standard output belongs to the script's results.
    if subprocess.run(command, stdin=subprocess.DEVNULL, stdout=sys.stderr).returncode != 0:
        raise ScriptError(f"failed: {' '.join(map(str, command))}")
