"""Solves .inp files at time zero with Zetaflow and with EPANET, and compares every flow and head.

python benchmarks/against_epanet.py FILE.inp …      these files
python benchmarks/against_epanet.py [COUNT]         random networks, until EPANET has solved so many

With --first SEED they start at that seed, and with --dense most of their loops close through a valve.
"""

import argparse
import sys
from collections import Counter
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from support.epanet_judge import verdict
from support.water_mains import random_main


def of_files(paths):
    for path in paths:
        found = verdict(path)
        print(f"{Path(path).name}: {found.outcome}; {found.detail}")
        yield found


def of_random_networks(wanted, first, dense):
    with TemporaryDirectory() as folder:
        path, seeds = Path(folder) / "main.inp", count(first)
        while wanted:
            seed = next(seeds)
            path.write_text(random_main(seed, dense=dense))
            found = verdict(path)
            wanted -= found.outcome != "no judge"
            if found.outcome not in ("agrees", "no judge"):
                print(f"seed {seed}: {found.outcome}; {found.detail}")
            yield found


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("what", nargs="*", default=["1000"])
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--dense", action="store_true")
    asked = parser.parse_args()
    if len(asked.what) == 1 and asked.what[0].isdecimal():
        verdicts = of_random_networks(int(asked.what[0]), asked.first, asked.dense)
    else:
        verdicts = of_files(asked.what)
    counts = Counter(found.detail if found.outcome == "no judge" else found.outcome for found in verdicts)
    print(*(f"{number:5} {outcome}" for outcome, number in counts.most_common()), sep="\n")
    return bool(counts["differs"] or counts["unsolved"])


if __name__ == "__main__":
    sys.exit(main())
