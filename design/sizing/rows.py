"""The pipes of a design, as rows, with what they cost."""

from ...core import tr
from ...network.engine import Network
from ...network.results import Result
from ..basis.draft import Draft
from ..basis.prices import price_of
from ..results import SizedPipe, SizingResult
from .pipes import Sized, worth_of_a_watt


def pipe_results(draft: Draft, network: Network, planned: Result) -> list[SizedPipe]:
    """One row for each section as written, so a two-pipe pair is one row."""
    rows: dict[object, SizedPipe] = {}
    chosen = set(draft.auto_pipes)
    for link, section in zip(network.links, planned.sections, strict=True):
        if row := rows.get(link.path):
            rows[link.path] = row.model_copy(update={"length_m": row.length_m + section.length_m})
        elif section.bore_mm:
            name = link.section.pipe if isinstance(link.section.pipe, str) else None
            rows[link.path] = SizedPipe(
                id=link.section.id,
                pipe=name,
                chosen=link.path in chosen,
                bore_mm=section.bore_mm,
                length_m=section.length_m,
                flow_l_h=abs(section.flow_l_h),
                velocity_m_s=section.velocity_m_s or 0.0,
                gradient_pa_m=section.gradient_pa_m,
                source=network.contents.components[name].source if name else tr("installation file"),
            )
    return list(rows.values())


def sizing_result(network: Network, planned: Result, pipes: list[SizedPipe], sized: Sized) -> SizingResult:
    installation, brief = network.installation, network.installation.design
    chosen = [pipe for pipe in pipes if pipe.chosen]
    prices = [price_of(installation, network.contents.components[pipe.pipe or ""]) for pipe in chosen]
    costs = [price.amount * pipe.length_m for price, pipe in zip(prices, chosen, strict=True) if price]
    return SizingResult(
        method=brief.sizing,
        target_gradient_pa_m=sized.target_gradient_pa_m,
        pipe_cost=sum(costs) if all(prices) else None,
        pumping_cost=worth_of_a_watt(network) * sum(pump.hydraulic_power_w for pump in planned.pumps),
        years=brief.years,
        discount_percent=brief.discount_percent,
        example_prices=any(price.example for price in prices if price),
        gap=sized.gap,
    )
