"""Progress on standard error: a live line on a terminal, and now and then a plain one elsewhere."""

import os
import sys
import time

SECONDS_BETWEEN_LINES = 10


class Progress:
    def __init__(self, total: int) -> None:
        self.total = total
        self.live = sys.stderr.isatty()
        self.last_line = time.monotonic()

    def show(self, number: int, text: str) -> None:
        line = f"[{number}/{self.total}] {text}"
        if self.live:
            # A line that wraps could not be erased.
            width = os.get_terminal_size(sys.stderr.fileno()).columns or 80
            print(f"\r\x1b[K{line[: width - 1]}", end="", file=sys.stderr, flush=True)
        elif time.monotonic() - self.last_line >= SECONDS_BETWEEN_LINES:
            self.last_line = time.monotonic()
            print(line, file=sys.stderr, flush=True)

    def print(self, line: str) -> None:
        """Prints a result on standard output, where the live line was."""
        if self.live:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)
        print(line, flush=True)
