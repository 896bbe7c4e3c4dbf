"""Designs ordinary houses and flats, and judges each by the rules of tests/support/judge.py.

python benchmarks/balancing.py [COUNT]
"""

import sys
from collections import Counter
from pathlib import Path
from statistics import median

from zetaflow.design import design

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from support.houses import parsed
from support.judge import judged
from support.ordinary import ordinary

# Each gives None for a design that it cannot judge.
RULES = {
    "Balanced": lambda v: v.balanced,
    "Balanced, where brute force finds a way": lambda v: v.balanced if v.could_be_balanced else None,
    "Head within 15 % of the least": lambda v: v.head_ratio and v.head_ratio <= 1.15,
    "A catalogue pump at a set point that it has": lambda v: v.set_point_exists,
    "No cheaper pump would do": lambda v: not v.cheaper_pump if v.balanced and v.set_point_exists else None,
    "The bill matches the graph": lambda v: v.bill_matches,
}


def main(count):
    verdicts, warnings, healthy = [], Counter(), 0
    for seed in range(count):
        data = ordinary(seed)
        result = design(parsed(data))
        verdicts.append(judged(data, result))
        codes = {warning.code for warning in result.warnings if warning.level == "warning"}
        warnings.update(codes)
        healthy += not codes
    for name, rule in RULES.items():
        passes = {seed: passed for seed, v in enumerate(verdicts) if (passed := rule(v)) is not None}
        failing = [seed for seed, passed in passes.items() if not passed]
        print(f"{name}: {len(passes) - len(failing)} of {len(passes)}; not seeds {failing}")
    for name in ("head_ratio", "free_head_ratio"):
        ratios = [ratio for verdict in verdicts if (ratio := getattr(verdict, name))]
        print(f"{name}: median {median(ratios):.2f}, greatest {max(ratios):.2f}")
    print(f"No warning: {healthy} of {count}; others have {dict(warnings.most_common())}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 300)
