"""Finds the installation of Spot, and runs its commands. It needs none of Spot's bindings."""

import functools
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from .errors import ScriptError
from .paths import ROOT

VERSION = "2.16"
LOCAL_PREFIX = ROOT / ".spot"
# Storm's bindings, which the tests load beside Spot's, need Python 3.11 or later.
INSTALL_LINE = (
    f"micromamba create -y -p {shlex.quote(str(LOCAL_PREFIX))} -c conda-forge "
    f"spot={VERSION} python=3.11"
)


def lacking(what: str) -> ScriptError:
    return ScriptError(f"{what}. Install Spot {VERSION} with:\n  {INSTALL_LINE}")


@functools.cache
def folder() -> Path:
    """Where the commands are. The checkout's Spot comes first, as PATH may have an older one."""
    path = shutil.which("ltl2tgba", path=LOCAL_PREFIX / "bin") or shutil.which("ltl2tgba")
    if path is None:
        raise lacking(f"found ltl2tgba neither in {LOCAL_PREFIX / 'bin'} nor on PATH")
    return Path(path).resolve().parent


def command(name: str) -> str:
    return str(folder() / name)


def python() -> Path | None:
    """The interpreter that conda installs beside the commands, and that has Spot's bindings."""
    return folder() / "python3" if (folder().parent / "conda-meta").is_dir() else None


def output(name: str, *arguments: str | os.PathLike[str], text: str = "") -> str:
    """What a command prints when it is given `text`. It must succeed."""
    done = subprocess.run(
        [command(name), *arguments], input=text, capture_output=True, encoding="utf-8"
    )
    if done.returncode != 0:
        raise ScriptError(f"{name} ended with status {done.returncode}:\n{done.stderr.rstrip()}")
    return done.stdout


@functools.cache
def version() -> str:
    installed = output("ltl2tgba", "--version").splitlines()[0].split()[-1]
    if installed.split(".")[:2] != VERSION.split("."):
        print(f"warning: {folder()} has Spot {installed}, and not {VERSION}", file=sys.stderr)
    return installed
