"""What the catalogue holds: components, each with any number of sourced values."""

import re
from typing import Literal

from pydantic import Field

from ..core import Document, Input, current_language, tr

Kind = Literal[
    "pipe",
    "reducer",
    "elbow",
    "tee",
    "fitting",
    "thermostatic-valve",
    "radiator-valve",
    "lockshield-valve",
    "balancing-valve",
    "gate-valve",
    "globe-valve",
    "ball-valve",
    "check-valve",
    "strainer",
    "flow-meter",
    "pump",
    "radiator",
    "manifold",
    "insulation",
    "heat-source",
    "dp-controller",
    "overflow-valve",
    "flow-limiter",
    "mixing-valve",
]
Quantity = Literal[
    "zeta",
    "kv",  # m³/h
    "friction_factor",
    "roughness_mm",
    "meter_coefficient",
    "head_m",  # a point of a pump's curve, at `flow_l_h`
    "power_w",  # the electrical draw at `flow_l_h`
    "least_power_w",
    "constant_pressure_m",  # a set head of that mode, or a range of them
    "proportional_pressure_m",
    "least_speed_rpm",
    "greatest_speed_rpm",
    "output_w_per_m",  # at 75/65/20 °C
    "exponent",
    "water_l_per_m",
    "output_w",  # of one section of a radiator, or of a towel rail, at 75/65/20 °C
    "water_l",
    "residual_head_kpa",  # that a heat source's own pump leaves, at `flow_l_h`
    "set_kpa",  # the range that a regulator can be set in
    "set_flow_l_h",
    "least_kpa",  # that it needs, and that it stands
    "greatest_kpa",
    "l_h_per_kpa",
]
Origin = Literal["measured", "reference", "correlation", "typical"]
Directness = Literal[
    "own-measurement", "original-document", "second-hand", "guide-value", "estimate", "not-stated"
]


def citation(cites: str, source: str) -> str:
    """The original document first, then where it was seen."""
    return tr("{original}, seen in {source}", original=cites, source=source) if cites else source


class Value(Input):
    """One figure from one source."""

    quantity: Quantity
    origin: Origin
    value: float | None = Field(None, description="Empty for a range, or a correlation worked out in place.")
    low: float | None = Field(None, description="Lower end of a typical range.")
    high: float | None = Field(None, description="Upper end of a typical range.")
    u: float | None = Field(None, ge=0, description="Standard uncertainty.")
    dof: float | None = Field(None, gt=0, description="Degrees of freedom of u; empty means infinite.")
    u_parts: dict[str, float] = Field(
        default_factory=dict,
        description="Signed share of u from each independent error of the run; their squares sum to u². "
        "Values of one run that name the same error are correlated through it.",
    )
    bore_mm: float | None = Field(None, gt=0, description="The bore that ζ refers to; empty: the section's.")
    re_min: float | None = None
    re_max: float | None = None
    setting: str | None = Field(None, description="The valve setting that the value holds for.")
    p_band_k: float | None = Field(None, gt=0, description="The proportional band that a Kv holds for.")
    flow_l_h: float | None = Field(None, description="The flow of a point on a pump's curve.")
    speed_rpm: float | None = Field(None, description="The pump's speed at that point.")
    variant: str = Field("", description="The table or curve that the value belongs to.")
    alternative: bool = Field(False, description="Shown beside the others, used only when nothing else is.")
    correlation: str | None = Field(None, description="The name of a fitting correlation.")
    parameters: dict[str, float] = Field(default_factory=dict, description="The correlation's inputs.")
    includes_pipe: bool = Field(False, description="A measured ζ that still holds the pipe between its taps.")
    run: str | None = Field(None, description="The saved laboratory run that the value comes from.")
    series: str | None = Field(None, description="The series of that run; empty for the pooled value.")
    synthetic: bool = Field(False, description="The run's readings were simulated, not taken at a rig.")
    source: str = Field(description="Where the figure was seen.")
    cites: str = Field("", description="What that source cites, which was not opened.")
    directness: Directness = "not-stated"
    note: str = ""
    builtin: bool = False

    @property
    def citation(self) -> str:
        return citation(self.cites, self.source)


class ComponentFields(Input):
    """A component apart from its values."""

    id: str
    kind: Kind
    name: str
    name_pl: str = ""
    manufacturer: str = ""
    series: str = Field("", description="The family of pipes or radiators that automatic choice picks from.")
    form: str = Field("", description="Its build: panel, towel, sectional…; elbow, bend, tee, coupling…")
    pipe_systems: str = Field("", description="The pipe series that a fitting is for, separated by spaces.")
    common_size: bool = Field(True, description="Automatic choice considers only these.")
    dn: float | None = None
    bore_mm: float | None = Field(None, gt=0)
    outer_diameter_mm: float | None = Field(None, gt=0)
    height_mm: float | None = Field(None, gt=0)
    width_mm: float | None = Field(None, gt=0)
    depth_mm: float | None = Field(None, gt=0)
    setting_unit: str = ""
    setting_step: float | None = Field(
        None, ge=0, description="The least step of the setting: 0 is stepless; empty, the table's steps only."
    )
    source: str = Field("", description="Where the dimensions were seen.")
    note: str = ""
    builtin: bool = False
    version: int = Field(1, description="Rises with every change, so that a stale edit can be refused.")


class Component(ComponentFields):
    """A pipe, fitting, valve, meter, pump or radiator, with all its values."""

    values: tuple[Value, ...] = ()

    @property
    def local_name(self) -> str:
        """The name in the current language."""
        return (current_language() == "pl" and self.name_pl) or self.name

    @property
    def trade_name(self) -> str:
        """What to ask for in a shop. The maker stands before the model, which Polish puts after the kind."""
        name, maker = self.local_name, self.manufacturer
        if maker.casefold() in name.casefold():
            return name
        model = re.search(rf"(?<!\S){re.escape(self.name.partition(' ')[0].rstrip(','))}(?![^\s,])", name)
        if model:
            return f"{name[: model.start()]}{maker} {name[model.start() :]}"
        kind, comma, rest = name.partition(", ")
        return f"{kind} {maker}{comma}{rest}"


class ComponentList(Document):
    """One page of a search."""

    components: list[Component]
    total: int = Field(description="How many components match, on all pages.")
