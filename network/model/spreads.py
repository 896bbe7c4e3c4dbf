"""The `spreads` block: what to assume for values whose sources state no uncertainty."""

from typing import Annotated

from pydantic import Field

from ...core import Number
from ..seam.keys import Keys

_Percent = Annotated[Number, Field(ge=0, le=50)]


class Spreads(Keys):
    """Standard uncertainties by class, in per cent of the loss unless said. Left out, the built-in one."""

    pipe_percent: _Percent | None = None
    elbow_percent: _Percent | None = None
    tee_percent: _Percent | None = None
    stop_valve_percent: _Percent | None = Field(None, description="ζ of globe, gate and angle valves.")
    check_valve_percent: _Percent | None = None
    fitting_percent: _Percent | None = Field(None, description="Any other ζ, also one given in the file.")
    valve_percent: _Percent | None = Field(None, description="Catalogue Kv; twice the per cent of Kv itself.")
    given_percent: _Percent | None = Field(None, description="A Kv or another loss given in the file.")
    flow_limit_percent: _Percent | None = Field(None, description="Of the flow that a limiter is set to.")
    pump_head_percent: _Percent | None = Field(None, description="Of a catalogue pump's head.")
    pump_draw_percent: _Percent | None = Field(None, description="Of a catalogue pump's electrical draw.")
    length_percent: _Percent | None = Field(None, description="Of a pipe length marked as guessed.")
