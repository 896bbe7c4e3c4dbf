"""Solves random houses with mixers, headers, regulators, floors and warm pipes, and counts those that fail.

python benchmarks/whole_houses.py [COUNT]
"""

import sys
from collections import Counter
from pathlib import Path
from statistics import median

from zetaflow.core import NoSolutionError
from zetaflow.network import solve
from zetaflow.network.formats.loading import from_data

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from support.whole_houses import broken_promises, whole_house


def main(count):
    failures, broken, steps, states = [], [], [], Counter()
    for seed in range(count):
        try:
            result = solve(from_data(whole_house(seed) | {"unstated_u_percent": 0}), curves=False)
        except NoSolutionError as error:
            failures.append(f"seed {seed}: {error.problems[0].code} at {error.problems[0].where}")
            continue
        broken += [f"seed {seed}: {promise}" for promise in broken_promises(result)]
        steps.append(result.residuals.iterations)
        states.update(f"{row.kind} {row.state}" for row in result.regulators)
    print(*failures, *broken, sep="\n")
    print(f"{count} houses: {len(failures)} without a solution, {len(broken)} broken promises")
    print(
        f"Newton steps: median {median(steps):g}, most {max(steps)}", dict(sorted(states.items())), sep="\n"
    )
    return bool(failures or broken)


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if sys.argv[1:] else 5000))
