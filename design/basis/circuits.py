"""The way that the water takes through one terminal."""

from ...core import NotFoundError, quoted, suggestion, tr
from ...network.engine import Streams
from ...network.results import Result, SectionResult


def circuit(result: Result, terminal: str) -> list[SectionResult]:
    """The sections that a terminal's water passes, in order, from the pump.

    Where the flow divides, the strongest stream is followed.
    """
    return circuits(result, [terminal])[0]


def circuits(result: Result, terminals: list[str]) -> list[list[SectionResult]]:
    sections = list(result.sections)
    index = {section.id: at for at, section in enumerate(sections)}
    for name in terminals:
        if name not in index:
            message = tr("There is no section {name}.", name=quoted(name)) + suggestion(name, index)
            raise NotFoundError.of("unknown-section", "", message)
    streams = Streams([(s.start, s.end) for s in sections], [s.flow_l_h for s in sections])
    pumps = {index[pump.id] for pump in result.pumps}
    return [[sections[at] for at in streams.circuit(index[name], pumps)] for name in terminals]


def loss_pa(sections: list[SectionResult]) -> float:
    return sum(section.linear_loss_pa + section.minor_loss_pa for section in sections)
