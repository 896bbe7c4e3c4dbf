"""A few of the houses of benchmarks/balancing.py, and proof that their judge can find fault."""

import pytest
from support.houses import parsed
from support.judge import judged
from support.ordinary import ordinary

from zetaflow.design import design


@pytest.mark.parametrize("seed", range(6))
def test_an_ordinary_house_passes_every_rule(seed):
    data = ordinary(seed)
    verdict = judged(data, result := design(parsed(data)))
    assert result.balanced == verdict.balanced == verdict.could_be_balanced
    assert (verdict.head_ratio or 1) <= 1.15
    assert (verdict.set_point_exists, verdict.cheaper_pump, verdict.bill_matches) == (True, None, True)


def test_the_judge_finds_a_dear_pump_a_high_head_and_a_wrong_bill():
    data = ordinary(8)
    data["plant"]["pump"] = {"id": "circulator-25-8", "mode": "constant-pressure", "head_m": 2}
    result = design(parsed(data))
    data["sections"][0]["parts"]["elbow"] += 1
    verdict = judged(data, result)
    assert (verdict.balanced, bool(verdict.cheaper_pump), verdict.bill_matches) == (True, True, False)
    assert verdict.head_ratio > 1.5
