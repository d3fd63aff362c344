"""A program on a pseudo-terminal, as a person would run it."""

import fcntl
import os
import pty
import re
import select
import struct
import subprocess
import termios

from harness import BIN, eventually


class Terminal:
    def __init__(self, cli, *arguments, rows=24, **environment):
        self.keyboard, self.line = pty.openpty()
        fcntl.ioctl(self.line, termios.TIOCSWINSZ, struct.pack("4H", rows, 100, 0, 0))
        self.mode = termios.tcgetattr(self.line)
        self.output = b""
        self.process = subprocess.Popen(
            [BIN / "matchprobe", *map(str, arguments)], cwd=cli.directory,
            env={**cli.environment, "TERM": "xterm", "NO_COLOR": "", **environment},
            stdin=self.line, stdout=self.line, stderr=self.line, start_new_session=True,
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0))

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        os.close(self.keyboard)
        os.close(self.line)

    def screen(self):
        """The text since the screen was last cleared."""
        while select.select([self.keyboard], [], [], 0)[0]:
            self.output += os.read(self.keyboard, 1 << 16)
        text = self.output.decode(errors="replace").rpartition("\x1b[H\x1b[J")[2]
        return re.sub(r"\x1b\[[0-9?;]*[a-zA-Z]|\r", "", text)

    def expect(self, pattern):
        try:
            return eventually(lambda: re.search(pattern, self.screen()), 60)
        except AssertionError:
            raise AssertionError(f"no {pattern!r} in:\n{self.screen()}") from None

    def press(self, keys, expected=""):
        os.write(self.keyboard, keys.encode())
        return self.expect(expected)

    def finish(self):
        """Returns the exit status, once the terminal is as it was."""
        eventually(lambda: self.screen() is not None and self.process.poll() is not None)
        self.screen()
        assert termios.tcgetattr(self.line) == self.mode
        return self.process.returncode
