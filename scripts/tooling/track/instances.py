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
# As in SYNTCOMP's `chomp_pb_3_4_pe_`, and in its games on finite traces.
_PARAMETERS = re.compile(r"(.*_pb|.*(?:nim|chomp|counter\w*?))_(\d+(?:_\d+)*)(?:_pe_|\.tlsf)")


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
    is_finite: bool = False

    @property
    def semantics(self) -> list[str]:
        """The flags that give the game of its track. That of finite traces is as declared."""
        return [] if self.is_finite else ["--semantics=mealy"]

    @property
    def is_moore(self) -> bool:
        text = self.path.read_text(errors="replace")
        return bool(re.search(r"^\s*(SEMANTICS|TARGET)\s*:.*\bMoore", text, re.MULTILINE))

    @property
    def family(self) -> str:
        return re.split(r"_pb_|[-_]?\d", self.path.stem)[0] or "(numbered)"

    @cached_property
    def template(self) -> tuple[str, list[int]]:
        """The name without its parameters, and their values."""
        match = _PARAMETERS.match(self.name)
        return (match[1], list(map(int, match[2].split("_")))) if match else (self.name, [])

    def is_at_most(self, other: "Instance") -> bool:
        """Whether both come from one template, and no parameter is larger here."""
        (name, values), (other_name, other_values) = self.template, other.template
        if (name, len(values)) != (other_name, len(other_values)):
            return False
        return all(a <= b for a, b in zip(values, other_values, strict=True))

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
        command = [self.reader.path, "ltl", *self.semantics, *flags, str(self.path)]
        done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
        if done.returncode != 0:
            raise UnreadableError
        return done.stdout
