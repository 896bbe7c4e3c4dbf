"""How long a design takes after start-up: the best of three runs, after one that loads the libraries.

python benchmarks/design_speed.py
"""

import sys
import time
from pathlib import Path

from zetaflow.design import design

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from support.houses import block, house, mixed_house, parsed, with_controllers

CASES = (
    ("house", house(), 0.5),
    ("mixed house of 12 rooms", mixed_house(), 1),
    ("500 radiators with controllers", with_controllers(block(20, 5, 5)), 10),
    ("500 radiators", block(20, 5, 5), 10),
    ("500 radiators with lockshields", block(20, 5, 5, lockshield="heimeier-regulux"), 10),
    ("500 radiators, life-cycle", block(20, 5, 5) | {"design": {"sizing": "life-cycle"}}, 10),
)


def main():
    design(parsed(house()))
    late = False
    for name, data, allowed_s in CASES:
        installation, times = parsed(data), []
        for _ in range(3):
            wall, processor = time.perf_counter(), time.process_time()
            result = design(installation)
            times.append((time.perf_counter() - wall, time.process_time() - processor))
        within = sum(abs(terminal.deviation) <= 0.15 for terminal in result.terminals)
        wall_s, processor_s = map(min, zip(*times, strict=True))
        late |= wall_s > allowed_s
        print(
            f"{name}: {wall_s:.2f} s ({processor_s:.2f} s of processor; {allowed_s} s allowed), "
            f"{within} of {len(result.terminals)} flows within 15 %, "
            f"warnings: {sorted({w.code for w in result.warnings if w.level == 'warning'})}"
        )
    return late


if __name__ == "__main__":
    sys.exit(main())
