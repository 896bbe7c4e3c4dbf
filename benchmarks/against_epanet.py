"""Solves .inp files at time zero with Zetaflow and with EPANET, and compares every flow and head.

python benchmarks/against_epanet.py FILE.inp …      these files
python benchmarks/against_epanet.py [COUNT]         random networks, until EPANET has solved so many
"""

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


def of_random_networks(wanted):
    with TemporaryDirectory() as folder:
        path, seeds = Path(folder) / "main.inp", count()
        while wanted:
            seed = next(seeds)
            path.write_text(random_main(seed))
            found = verdict(path)
            wanted -= found.outcome != "no judge"
            if found.outcome not in ("agrees", "no judge"):
                print(f"seed {seed}: {found.outcome}; {found.detail}")
            yield found


def main(arguments):
    is_count = len(arguments) == 1 and arguments[0].isdecimal()
    verdicts = of_random_networks(int(arguments[0])) if is_count else of_files(arguments)
    counts = Counter(found.detail if found.outcome == "no judge" else found.outcome for found in verdicts)
    print(*(f"{number:5} {outcome}" for outcome, number in counts.most_common()), sep="\n")
    return bool(counts["differs"] or counts["unsolved"])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:] or ["1000"]))
