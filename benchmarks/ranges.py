"""The linear ranges of each designed example against Monte Carlo on the whole network.

python benchmarks/ranges.py [SAMPLES] [EXAMPLE...]
"""

import sys

from zetaflow.design import design
from zetaflow.network import loads, solve
from zetaflow.network.formats.examples import example_text

EXAMPLES = ("house", "flats", "heat-pump", "manifold", "one-pipe", "reverse-return")


def main(samples=4000, *names):
    print("example | u of the cost | u of the flows | chance of balance, linear | sampled")
    for name in names or EXAMPLES:
        result = design(loads(example_text(name)))
        linear = result.as_built.uncertainty
        sampled = solve(result.installation, curves=False, samples=int(samples)).monte_carlo
        pairs = zip(linear.terminals, sampled.terminals, strict=True)
        flows = [one.flow_l_h.u / other.flow_l_h.u for one, other in pairs]
        print(
            f"{name} | {linear.cost_per_year.u / sampled.cost_per_year.u:.2f} | "
            f"{min(flows):.2f}–{max(flows):.2f} | {linear.balance.probability:.0%} | "
            f"{sampled.balance_probability:.0%}"
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
