"""HOA as text: what Spot's parser does not keep, such as our headers and the exact bytes."""

import re
from pathlib import Path

# After a letter, the dashes continue an identifier.
_TOKEN = re.compile(r'"(?:\\.|[^"\\])*"|/\*|(?<![A-Za-z_-])--(?:END|ABORT)--', re.DOTALL)
_COMMENT = re.compile(r"/\*|\*/")


def split(stream: str) -> list[str]:
    """The automata of a stream, less the aborted ones. A truncated last one is kept."""
    automata = []
    start = position = 0
    while token := _TOKEN.search(stream, position):
        position = token.end()
        if token[0] == "/*":
            position = _end_of_comment(stream, position)
        elif token[0].startswith("--"):
            if token[0] == "--END--":
                automata.append(stream[start:position].lstrip() + "\n")
            start = position
    if "HOA:" in stream[start:]:
        automata.append(stream[start:].lstrip())
    return automata


def _end_of_comment(stream: str, position: int) -> int:
    depth = 1
    for token in _COMMENT.finditer(stream, position):
        depth += 1 if token[0] == "/*" else -1
        if depth == 0:
            return token.end()
    return len(stream)


def header(automaton: str, name: str) -> str | None:
    """The value of a header that starts a line, as all of ours do."""
    match = re.search(rf"^{name}:(.*)", automaton.partition("\n--BODY--")[0], re.MULTILINE)
    return match[1].strip() if match else None


def body(automaton: str) -> str:
    return automaton.rpartition("--BODY--")[2]


def load(path: Path) -> list[tuple[str, str]]:
    """Each automaton of a file, with a label that says where it is."""
    text = path.read_text(encoding="utf-8-sig", errors="replace")
    # A file without automata still gets an entry, so that it is reported.
    automata = split(text) or [text]
    if len(automata) == 1:
        return [(str(path), automata[0])]
    return [(f"{path}#{index}", automaton) for index, automaton in enumerate(automata, 1)]


def expand(paths: list[Path]) -> list[Path]:
    """Replaces each directory by the HOA files below it."""
    files = []
    for path in paths:
        if path.is_dir():
            files += sorted(file for file in path.rglob("*") if file.suffix in (".hoa", ".ehoa"))
        else:
            files.append(path)
    return files
