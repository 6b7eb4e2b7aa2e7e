"""What was measured. Every output of a comparison records it."""

from dataclasses import dataclass

from .. import binary


@dataclass(frozen=True)
class Versions:
    rerail: str
    spot: str

    def __str__(self) -> str:
        return f"{binary.NAME} {self.rerail}, Spot {self.spot}"
