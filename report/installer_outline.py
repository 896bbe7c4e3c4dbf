"""The installer's report: what to set, what to fit, and the drawing."""

from functools import partial

from ..core import tr
from ..core.presentation import Table
from .diagram.drawing import schematic
from .diagram.inks import ColourBy
from .outline import Block, Chapter, Drawing, Outline, PageBreak
from .readers.handover import Handover, project_line
from .readers.settings import setting_groups
from .views.design_tables import amount_of, material_notes
from .views.headlines import figure


def installer_outline(built: Handover, colour: ColourBy) -> Outline:
    """The sheet comes first, since it is the page that is carried round the house."""
    installation, index = built.installation, built.design.index_circuit if built.design else None
    draw = partial(schematic, installation, built.result, colour=colour, index_circuit=index)
    groups = setting_groups(built)
    sheet: list[Block] = [*groups] if groups else [tr("There is nothing to set.")]
    chapters = [
        Chapter(tr("Setting sheet"), [*sheet, PageBreak()]),
        Chapter(tr("Parts"), [_radiators_table(built), _loops_table(built), _parts_table(built)]),
        Chapter("", [Drawing(tr("Schematic"), draw)]),
    ]
    title = installation.name or tr("Installation")
    return Outline(
        tr("For the installer"), title, [project_line(installation), *built.warnings], chapters, tight=True
    )


def _radiators_table(built: Handover) -> Table:
    return Table.of(
        tr("Radiators"),
        (terminal for terminal in built.result.terminals if terminal.id not in built.floors),
        {
            tr("Room"): lambda t: built.name(t.id),
            tr("Radiator"): lambda t: built.emitter_words(t.id),
            tr("Load [W]"): lambda t: round(t.load_w),
        },
    )


def _loops_table(built: Handover) -> Table:
    return Table.of(
        tr("Floor loops"),
        built.result.floors,
        {
            tr("Room"): lambda f: built.name(f.id),
            tr("Area [m²]"): lambda f: figure(f.area_m2),
            tr("Spacing [cm]"): lambda f: tr("{value:.3g}", value=100 * f.spacing_m),
            tr("Loops"): lambda f: f.loops,
            tr("Each, with its leads [m]"): lambda f: round(f.loop_length_m),
        },
    )


def _parts_table(built: Handover) -> Table:
    others = [material for material in built.bill.materials if material.kind != "radiator"]
    notes = [tr("The radiators are listed above.")] * (len(others) < len(built.bill.materials))
    notes += [tr("Lengths are net, with nothing added for offcuts."), *material_notes(built.bill)]
    return Table.of(
        tr("Bill of materials"),
        others,
        {
            tr("Name"): lambda material: material.name,
            tr("Size"): lambda material: material.size,
            tr("Amount"): amount_of,
            tr("Unit"): lambda material: "m" if material.unit == "m" else tr("pcs"),
        },
        note=" ".join(notes),
    )
