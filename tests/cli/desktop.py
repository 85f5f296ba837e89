"""A real window on a display of its own, with a keyboard, a mouse and eyes."""

import contextlib
import os
import struct
import subprocess
import time

import numpy as np
from driver import PATIENCE, Command, wait_for

WIDTH, HEIGHT = 640, 480


@contextlib.contextmanager
def display(folder):
    """Starts Xvfb, which keeps its screen in a file in `folder`. Yields the display's name."""
    reading, writing = os.pipe()
    line = ["Xvfb", "-displayfd", str(writing), "-nolisten", "tcp", "-noreset", "-fbdir", folder]
    line += ["-screen", "0", f"{WIDTH}x{HEIGHT}x24", "-nocursor"]
    with subprocess.Popen(line, pass_fds=[writing], stderr=subprocess.DEVNULL) as server:
        os.close(writing)
        try:
            with os.fdopen(reading) as answer:
                yield f":{int(answer.readline())}"
        finally:
            server.terminate()


class Window:
    def __init__(self, process, environment, screen):
        self.process, self.environment, self.screen = process, environment, screen
        self.id = wait_for(self.find)
        self.do("windowfocus", "--sync", self.id)
        self.point(WIDTH // 2, HEIGHT // 2)

    def find(self):
        assert self.process.poll() is None, self.process.stderr.read()
        return self.do("search", "--name", " s.* - Throng", check=False)

    def do(self, *words, check=True):
        line = ["xdotool", *map(str, words)]
        done = subprocess.run(
            line, env=self.environment, check=check, capture_output=True, text=True
        )
        return done.stdout.strip()

    def press(self, *keys):
        self.do("key", *keys)

    def point(self, x, y):
        self.do("mousemove", round(x), round(y))

    def click(self, x, y):
        self.drag((x, y), (x, y))

    def drag(self, start, end, button=1):
        """Dear ImGui looks at the mouse once a frame, so this waits for frames."""
        for action in (
            ["mousemove", *start],
            ["mousedown", button],
            ["mousemove", *end],
            ["mouseup", button],
        ):
            self.do(action[0], *map(round, action[1:]))
            self.settle()

    def settle(self):
        """Returns once the window has drawn all that came before: K is answered after a frame."""
        self.press("k")
        return self.process.stdout.readline().decode()

    def title(self):
        return self.do("getwindowname", self.id)

    def seconds(self):
        return float(self.title().split(" - ")[1].split()[0])

    def pixels(self):
        self.settle()
        # The answer can overtake the picture on its way to the display.
        self.settle()
        time.sleep(0.05)
        data = self.screen.read_bytes()
        header, colours = struct.unpack_from(">I72xI", data)
        words = np.frombuffer(data, np.uint8, offset=header + 12 * colours)
        return words.reshape(HEIGHT, WIDTH, 4)[..., 2::-1].astype(int)

    def quit(self):
        """Returns what it said on standard error."""
        self.press("q")
        assert self.process.wait(PATIENCE) == 0
        return self.process.stderr.read().decode()


@contextlib.contextmanager
def window(name, folder, *arguments, program="throng"):
    command = Command(program, DISPLAY=name)
    with command.started("view", *arguments, "--size", f"{WIDTH}x{HEIGHT}") as process:
        yield Window(process, command.environment, folder / "Xvfb_screen0")
