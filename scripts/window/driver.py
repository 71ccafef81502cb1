"""A Blender on a virtual screen: its mouse, its keyboard, its pixels, and a probe inside it."""

import json
import math
import os
import shutil
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from io import BytesIO
from pathlib import Path
from typing import Any
from uuid import uuid4

from PIL import Image

from ..environments import install_system_packages

HERE = Path(__file__).parent
SCREEN = 1280, 800
PATIENCE = 180  # seconds; a software renderer on a busy machine is slow

Point = tuple[int, int]


class Window:
    """Blender runs in `folder`, which is all that it sees of this machine."""

    def __init__(self, folder: Path, display: str, size: Point = SCREEN) -> None:
        self.folder, self.size = folder, size
        self.environment = os.environ | {
            "DISPLAY": display,
            "BLENDER_USER_RESOURCES": str(folder / "user"),
        }
        self._process: subprocess.Popen[bytes] | None = None

    def command(self, *arguments: str) -> None:
        """Run Blender with no window, to its end."""
        launch = [str(HERE / "blender-window"), "--offline-mode", "--command", *arguments]
        subprocess.run(launch, cwd=self.folder, env=self.environment, check=True)

    def install(self, extension: Path) -> None:
        """Into a fresh set of preferences, with no network."""
        shutil.rmtree(self.folder, ignore_errors=True)
        self.folder.mkdir(parents=True)
        shutil.copy(extension, self.folder)
        self.command("extension", "validate", extension.name)
        self.command("extension", "install-file", "--enable", "-r", "user_default", extension.name)
        (self.folder / extension.name).unlink()

    @contextmanager
    def running(self, backend: str) -> Iterator[None]:
        shutil.rmtree(self.folder / "probe", ignore_errors=True)
        (self.folder / "probe").mkdir()
        shutil.copy(HERE / "probe.py", self.folder)
        size = "--window-geometry", "0", "0", *map(str, self.size)
        options = "--offline-mode", "--gpu-backend", backend, *size, "--python", "probe.py"
        with (self.folder / "blender.log").open("wb") as log:
            self._process = process = subprocess.Popen(
                [HERE / "blender-window", *options],
                cwd=self.folder,
                env=self.environment | {"PYTHONUNBUFFERED": "1"},
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
        try:
            self.ask("True")
            yield
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()

    def ask(self, code: str) -> Any:
        """The value of the last line, run in Blender with the names of probe.py."""
        draft = self.folder / "probe" / f"{uuid4().hex}.part"
        draft.write_text(code, encoding="utf-8")
        draft.replace(draft.with_suffix(".py"))
        answer = draft.with_suffix(".json")
        self._poll(answer.exists, f"an answer to {code}")
        reply = json.loads(answer.read_text(encoding="utf-8"))
        answer.unlink()
        if "error" in reply:
            raise RuntimeError(reply["error"])
        return reply["value"]

    def wait_for(self, condition: str) -> None:
        self._poll(lambda: self.ask(f"bool({condition})"), condition)

    def catch_up(self) -> None:
        """Let Blender take the events so far, and draw what came of them."""
        for _ in range(2):
            self.ask("None")

    def settle(self) -> None:
        self.catch_up()
        self.wait_for("is_idle()")
        self.catch_up()

    def move(self, point: Point) -> None:
        self._xdotool("mousemove", *point)

    def click(self, point: Point, button: int = 1) -> None:
        self._approach(point)
        self._xdotool("click", button)

    def drag(self, start: Point, end: Point, button: int = 1, steps: int = 2) -> None:
        self._approach(start)
        self._xdotool("mousedown", button)
        # A drag counts from where Blender notices it, so the first move is just far enough.
        for share in (min(6 / math.dist(start, end), 1), *((k + 1) / steps for k in range(steps))):
            x, y = (round(a + (b - a) * share) for a, b in zip(start, end, strict=True))
            self.move((x, y))
        self._xdotool("mouseup", button)

    def press(self, *keys: str) -> None:
        for key in keys:
            self._xdotool("key", key)

    def type(self, text: str) -> None:
        self._xdotool("type", "--delay", 5, text)

    def screenshot(self, name: str = "") -> Image.Image:
        # Pillow would decode 16 bits in Python, which takes seconds.
        grab = ["import", "-window", "root", "-depth", "8", "ppm:-"]
        image = Image.open(BytesIO(subprocess.check_output(grab, env=self.environment)))
        if name:
            image.save(self.folder / f"{name}.png", compress_level=1)
        return image.convert("RGB")

    def _approach(self, point: Point) -> None:
        """A button or a gizmo wakes only once the pointer moves on it."""
        self.move((point[0] + 1, point[1]))
        self.move(point)

    def _xdotool(self, *arguments: object) -> None:
        subprocess.run(["xdotool", *map(str, arguments)], env=self.environment, check=True)
        self.catch_up()

    def _poll(self, done: Callable[[], bool], what: str) -> None:
        deadline = time.monotonic() + PATIENCE
        while not done():
            if self._process and self._process.poll() is not None:
                raise RuntimeError(f"Blender ended. See {self.folder / 'blender.log'}.")
            if time.monotonic() > deadline:
                raise TimeoutError(f"Waited {PATIENCE} s for {what}")
            time.sleep(0.02)


def require_tools() -> None:
    if sys.platform != "linux" or os.geteuid():
        sys.exit("The real window needs Debian or Ubuntu, and root, to set Blender up in a chroot.")
    tools = {"Xvfb": "xvfb", "xdotool": "xdotool", "import": "imagemagick"}
    install_system_packages([package for tool, package in tools.items() if not shutil.which(tool)])


@contextmanager
def virtual_screen(size: Point = SCREEN) -> Iterator[str]:
    """The name of a new display."""
    screen = "-screen", "0", "{}x{}x24".format(*size)
    server = subprocess.Popen(
        ["Xvfb", "-displayfd", "1", "-ac", "-noreset", "-nolisten", "tcp", *screen],
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
    )
    try:
        assert server.stdout
        yield f":{server.stdout.readline().strip()}"
    finally:
        server.terminate()
        server.wait()
