"""A specification of the track, and the same game for tools that read no TLSF."""

import re
import subprocess
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ..binary import Binary

_NAME = re.compile(r'"(?:\\.|[^"\\])*"|[A-Za-z_][\w.]*')
# A signal with such a name is always quoted in a formula.
_OPERATOR = re.compile(r"[FGX]+|[UWRM]|xor|true|false")


class UnreadableError(Exception):
    """rerail-hoa refuses the file, so there is no formula to hand to another tool."""


@dataclass(frozen=True)
class Game:
    formula: str
    inputs: list[str]
    outputs: list[str]


@dataclass(frozen=True)
class Instance:
    path: Path
    name: str
    """The path below the track's folder."""
    reader: Binary

    @property
    def family(self) -> str:
        return re.split(r"_pb_|[-_]?\d", self.path.stem)[0] or "(numbered)"

    @property
    def declared_verdict(self) -> str | None:
        text = self.path.read_text(errors="replace")
        match = re.search(r"//\s*STATUS\s*:\s*((?:un)?realizable)\b", text)
        return match[1] if match else None

    @cached_property
    def game(self) -> Game:
        """The signals become i0, i1, … and o0, o1, …, as ltlsynt lowercases those in its lists."""
        inputs, _, outputs = self._print("--signals").removeprefix(".inputs").partition(".outputs")
        new_inputs = {name: f"i{index}" for index, name in enumerate(inputs.split())}
        new_outputs = {name: f"o{index}" for index, name in enumerate(outputs.split())}
        new_names = {name.strip('"'): new for name, new in (new_inputs | new_outputs).items()}

        def rename(token: re.Match[str]) -> str:
            if _OPERATOR.fullmatch(token[0]):
                return token[0]
            return new_names.get(token[0].strip('"'), token[0])

        formula = _NAME.sub(rename, self._print())
        return Game(formula, list(new_inputs.values()), list(new_outputs.values()))

    def _print(self, *flags: str) -> str:
        command = [self.reader.path, "ltl", "--semantics=mealy", *flags, str(self.path)]
        done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
        if done.returncode != 0:
            raise UnreadableError
        return done.stdout
