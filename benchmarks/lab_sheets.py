"""How the laboratory reads synthetic sheets in random combinations of layouts, each with a known truth.

python benchmarks/lab_sheets.py [COUNT] [FIRST_SEED]

It exits with 1 if any sheet gave a wrong number without a warning.
"""

import sys
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from support.lab_sheets import trial

if __name__ == "__main__":
    count, first = map(int, [*sys.argv[1:], *["2000", "0"][len(sys.argv) - 1 :]])
    unaided, answered = Counter(), Counter()
    for seed in range(first, first + count):
        sheet, alone, helped = trial(seed)
        unaided[alone] += 1
        answered[helped] += 1
        if unaided.total() % 250 == 0:
            print(f"After {unaided.total()}: {dict(unaided)}", file=sys.stderr)
        if alone in ("wrong in silence", "refused") or helped != "right":
            print(f"seed {seed}, {sheet.experiment}: {alone}, then {helped} ({', '.join(sheet.layouts)})")
    for title, counts in (("Unaided", unaided), ("With the author's answers", answered)):
        print(f"{title}:", "; ".join(f"{name} {number}" for name, number in counts.most_common()))
    silent = unaided["wrong in silence"] + answered["wrong in silence"]
    print(f"Wrong without a warning: {silent}")
    sys.exit(bool(silent))
