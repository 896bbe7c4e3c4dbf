import pytest

from zetaflow.core.problems import InputError, NotFoundError, Problems


def test_problems_are_raised_together_and_in_order():
    problems = Problems()
    problems.raise_any()
    problems.add("missing", "A1", "First.")
    with problems.catching():
        raise NotFoundError.of("unknown", "B2", "Second.")
    with pytest.raises(InputError, match=r"^A1: First\.\nB2: Second\.$"):
        problems.raise_any()


def test_a_collector_stops_at_its_limit():
    problems = Problems(stop_at=2)
    problems.add("missing", "A1", "First.")
    with pytest.raises(InputError) as caught:
        problems.add("missing", "A2", "Second.")
    assert len(caught.value.problems) == 2
