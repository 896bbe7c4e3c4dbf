"""`lab`: the routes of each experiment, derived from its declaration."""

from dataclasses import replace
from functools import partial
from typing import Any

from pydantic import Field, JsonValue

from ... import lab
from ...core import Document, Input, InputError, tr
from ...lab.rig import rig_file
from ..operations import Body, Call, Group, NoQuery, Operation
from ..replies import File

group = Group("Laboratory", "From the readings at a rig to coefficients with their uncertainty.")

_RIG = Body("A rig, as JSON or YAML.", examples={"application/yaml": rig_file("hl210").decode()})


class Saving(Input):
    save: str | None = Field(None, description="Store the run in the catalogue under this name.")
    replace: bool = Field(False, description="Replace a saved run of that name.")
    insist: bool = Field(False, description="Save a result even if it is in doubt.")


class Timed(Input):
    timed: bool = Field(False, description="A volume and a time instead of the flow.")


class CardQuery(Timed):
    rig: str | None = Field(None, max_length=100, description="For losses: a built-in rig, such as hl210.")


class Offer(Document):
    """An experiment or a calculator."""

    name: str
    title: str
    summary: str
    example: dict[str, JsonValue] = Field(description="Options or inputs that work.")


class Experiments(Document):
    experiments: list[Offer]


@group("GET", "/v1/lab")
def list_experiments(call: Call[NoQuery]) -> Experiments:
    """Name the experiments, each with the options that reduce its example sheet."""
    return Experiments(
        experiments=[
            Offer(
                name=one.name, title=tr(one.title), summary=tr(one.summary), example=dict(one.example_options)
            )
            for one in map(lab.get_experiment, lab.EXPERIMENTS)
        ]
    )


@group("GET", "/v1/lab/{experiment}/example", gives=("csv",), example={"experiment": "losses"})
def get_example_sheet(call: Call[NoQuery]) -> File:
    """A sheet of synthetic readings."""
    experiment = lab.get_experiment(call.path["experiment"])
    return File(f"{experiment.name}.csv", experiment.example_sheet())


@group("GET", "/v1/lab/{experiment}/card", gives=("xlsx",), example={"experiment": "losses", "rig": "hl210"})
def get_blank_card(call: Call[CardQuery]) -> File:
    """A blank measurement card."""
    name, rig = call.path["experiment"], call.query.rig
    return File(
        f"{name}-card.xlsx", lab.blank_card(name, {"rig": rig} if rig else {}, timed=call.query.timed)
    )


@group("GET", "/v1/rigs/{name}", gives=("yaml",), example={"name": "hl210"})
def get_rig(call: Call[NoQuery]) -> File:
    """A built-in rig's file, as a start for your own."""
    return File("rig.yaml", rig_file(call.path["name"]))


@group("POST", "/v1/rigs/card", gives=("xlsx",), body=_RIG, computes=True)
def make_rigs_card(call: Call[Timed]) -> File:
    """A blank measurement card for the losses on your own rig."""
    call.body.check_nesting()
    rig = lab.read_rig(call.body.data, call.body.name)
    return File("losses-card.xlsx", lab.blank_card("losses", {"rig": rig}, timed=call.query.timed))


def reduce(name: str, call: Call[Saving]) -> lab.Result:
    saving = call.query
    return lab.reduce(
        name,
        call.body.workbook(),
        options_of(call),
        save=saving.save,
        replace=saving.replace,
        insist=saving.insist,
    )


def preview(name: str, call: Call[NoQuery]) -> lab.Preview:
    return lab.preview(name, call.body.workbook(), options_of(call))


def options_of(call: Call[Any]) -> dict[str, Any]:
    if not (rig := call.part("rig")):
        return call.options
    if "rig" in call.options:
        message = tr("Name a built-in rig or attach your own, not both.")
        raise InputError.of("options", "rig", message)
    rig.check_nesting()
    return call.options | {"rig": lab.read_rig(rig.data, rig.name)}


def reducing(name: str) -> Operation:
    experiment = lab.get_experiment(name)
    sheet = Body(
        "The readings: CSV, TSV, xlsx, xls or ods.",
        examples={"text/csv": experiment.example_sheet().decode("utf-8-sig")},
        attached={"rig": "Your own rig's file."} if "rig" in experiment.options.model_fields else {},
    )
    return Operation(
        "POST",
        f"/v1/lab/{name}",
        f"reduce_{name}",
        f"{experiment.title}\n\n{experiment.summary}",
        partial(reduce, name),
        experiment.result,
        query=Saving,
        options=experiment.options,
        options_complete=False,  # the sheet may state a required one
        body=sheet,
        example=experiment.example_options,
        computes=True,
        long_from_bytes=2**16,
    )


def _previewing(name: str) -> Operation:
    return replace(
        reducing(name),
        path=f"/v1/lab/{name}/preview",
        name=f"preview_{name}",
        text="How the sheet is understood, even one that cannot be reduced yet",
        handler=partial(preview, name),
        gives=lab.Preview,
        query=NoQuery,
    )


group.operations += [declare(name) for name in lab.EXPERIMENTS for declare in (reducing, _previewing)]
