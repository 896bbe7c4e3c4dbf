"""What an old circulator costs to run, and whether a new one would pay."""

from ....core import later
from ...calculator import Calculator
from .estimate import estimate
from .inputs import PumpSwapInputs
from .result import PumpSwapResult
from .view import present

CALCULATOR = Calculator(
    name="pump-swap",
    title=later("Pump swap"),
    summary=later("What your heating pump costs a year, and whether a new one would pay."),
    inputs=PumpSwapInputs,
    result=PumpSwapResult,
    calculate=estimate,
    present=present,
    example={"old_w": 65, "radiators": 9, "months": 7},
    installation=lambda result: result.house(),
)
