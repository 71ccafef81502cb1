"""The `molumen` command."""

import sys
import time
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from .. import progress
from ..errors import MolumenError
from .arguments import parser

QUIET_SECONDS = 1.0  # work that ends sooner shows no progress


def main(arguments: Sequence[str] | None = None) -> int:
    options = parser().parse_args(arguments)
    bar = ProgressLine()
    try:
        with progress.listening(bar.show):
            module, _, function = options.command.partition(":")
            getattr(import_module(f".{module}", __name__), function)(options)
    except MolumenError as error:
        return bar.fail(str(error), 1)
    except KeyboardInterrupt:
        frames = Path(f"{getattr(options, 'output', '')}.frames").expanduser()
        resumes = " Run it again to go on from the finished frames." * frames.is_dir()
        return bar.fail(f"Stopped.{resumes}", 130)
    except MemoryError:
        return bar.fail("There is too little memory. Try a smaller picture, grid or system.", 1)
    bar.clear()
    return 0


class ProgressLine:
    """One line that rewrites itself on a terminal, and a line now and then in a log."""

    def __init__(self) -> None:
        self._terminal = sys.stderr.isatty()
        self._due = time.monotonic() + (QUIET_SECONDS if self._terminal else 5)

    def show(self, task: str, share: float) -> None:
        if share >= 1:
            self.clear()
        elif time.monotonic() >= self._due:
            self._due = time.monotonic() + (0.1 if self._terminal else 5)
            self.clear()
            print(f"{task} {share:.0%}", end="" if self._terminal else "\n", file=sys.stderr)
            sys.stderr.flush()

    def clear(self) -> None:
        if self._terminal:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)

    def fail(self, message: str, status: int) -> int:
        self.clear()
        print(f"molumen: {message}", file=sys.stderr)
        return status
