"""Finds and runs rerail-hoa."""

import argparse
import json
import shutil
import subprocess
import zlib
from dataclasses import dataclass
from pathlib import Path

from .errors import ScriptError
from .paths import ROOT

NAME = "rerail-hoa"


@dataclass(frozen=True)
class Run:
    status: int | None
    """None if the time ran out."""
    output: str
    errors: str

    @property
    def error_line(self) -> str:
        """Why there is no result, in one line."""
        if self.status is None:
            return "out of time"
        lines = [line for line in self.errors.splitlines() if line and "warning:" not in line]
        return lines[0] if lines else f"exit status {self.status}"


@dataclass(frozen=True)
class Binary:
    path: str

    def version(self) -> str:
        """With a checksum of the file, since many builds share a version number."""
        done = subprocess.run([self.path, "--version"], capture_output=True, text=True)
        if done.returncode != 0 or not done.stdout.split():
            raise ScriptError(f"{self.path} does not tell its version")
        checksum = zlib.crc32(Path(self.path).read_bytes())
        return f"{done.stdout.split()[-1]} (build {checksum:08x})"

    def run(self, arguments: list[str], text: str, timeout: float) -> Run:
        try:
            done = subprocess.run(
                [self.path, *arguments, "--jobs=1"],
                input=text,
                capture_output=True,
                encoding="utf-8",
                errors="replace",
                timeout=timeout,
            )
        except subprocess.TimeoutExpired:
            return Run(None, "", "")
        return Run(done.returncode, done.stdout, done.stderr)


def add_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--binary",
        metavar="PATH",
        help=f"the {NAME} to run (default: a release build of this checkout, or else from PATH)",
    )


def find(given: str | None) -> Binary:
    if given is None and shutil.which("cargo") and (ROOT / "Cargo.toml").exists():
        return Binary(_build())
    path = shutil.which(given or NAME)
    if path is None:
        raise ScriptError(
            f"{given}: not an executable" if given else f"found neither cargo nor {NAME}"
        )
    return Binary(path)


def _build() -> str:
    # Cargo tells where the binary is, which its configuration can change.
    command = ["cargo", "build", "--release", "--message-format=json-render-diagnostics"]
    done = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, text=True)
    if done.returncode == 0:
        for message in map(json.loads, done.stdout.splitlines()):
            if message.get("executable") and message["target"]["name"] == NAME:
                return str(message["executable"])
    # An older binary from PATH would be measured in place of the code at hand.
    raise ScriptError("`cargo build --release` failed; name a binary with --binary")
