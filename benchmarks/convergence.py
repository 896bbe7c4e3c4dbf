"""Solves many random networks and counts those that fail to converge or to balance.

python benchmarks/convergence.py [COUNT]
"""

import sys
from pathlib import Path
from statistics import median

from zetaflow.core import NoSolutionError
from zetaflow.network import solve
from zetaflow.network.formats.loading import from_data

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from support.networks import imbalances, random_network


def main(count):
    failures, iterations, balances = [], [], []
    for seed in range(count):
        try:
            result = solve(from_data(random_network(seed)), curves=False)
        except NoSolutionError as error:
            failures.append(f"seed {seed}: {error}")
            continue
        iterations.append(result.residuals.iterations)
        balances.append((*imbalances(result), seed))
    print(*failures, f"{count} networks, {len(failures)} without a solution", sep="\n")
    print(f"Newton steps: median {median(iterations):g}, most {max(iterations)}")
    for column, name in enumerate(("mass", "pressure")):
        worst = max(balances, key=lambda balance: balance[column])
        print(f"worst relative {name} imbalance: {worst[column]:.1e} (seed {worst[2]})")
    return bool(failures)


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if sys.argv[1:] else 10_000))
