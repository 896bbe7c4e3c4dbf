"""`calc`: the routes of each calculator, derived from its declaration."""

from functools import partial
from typing import Any

from ... import calc
from ...core import Document, tr
from ..operations import Body, Call, Group, NoQuery, Operation
from .laboratory import Offer

group = Group("Calculators", "One pipe, one valve, an old pump, and each piece of the hydraulics bench.")


class Calculators(Document):
    calculators: list[Offer]


@group("GET", "/v1/calc")
def list_calculators(call: Call[NoQuery]) -> Calculators:
    """Name the calculators, each with inputs that work."""
    return Calculators(
        calculators=[
            Offer(name=one.name, title=tr(one.title), summary=tr(one.summary), example=dict(one.example))
            for one in map(calc.get_calculator, calc.CALCULATORS)
        ]
    )


def calculate(name: str, call: Call[Any]) -> calc.Result:
    return calc.calculate(name, call.body.model(calc.get_calculator(name).inputs))


def calculating(name: str) -> Operation:
    calculator = calc.get_calculator(name)
    return Operation(
        "POST",
        f"/v1/calc/{name}",
        f"calculate_{name.replace('-', '_')}",
        f"{calculator.title}\n\n{calculator.summary}",
        partial(calculate, name),
        calculator.result,
        body=Body.entry(calculator.inputs, dict(calculator.example)),
        computes=True,
    )


group.operations += map(calculating, calc.CALCULATORS)
