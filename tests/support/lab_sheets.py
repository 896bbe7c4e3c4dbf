"""Synthetic laboratory sheets: a known truth, written in a random combination of layouts and words.

The arithmetic here is its own, and takes nothing from the package but the reader of files.
"""

import csv
import io
import math
import random
from dataclasses import dataclass, field

from zetaflow.core import InputError
from zetaflow.lab import reduce
from zetaflow.lab.questions import merged
from zetaflow.sheets import read_workbook

G = 9.80665
TOLERANCE = 0.03
# Density and viscosity at 20 °C. The glycol's are Melinder's for 30 % of ethylene glycol by mass.
FLUIDS = {
    "water": (998.2, 1.002e-3),
    "air": (1.204, 1.82e-5),
    "glycol": (1038.0, 2.17e-3),
    "oil": (860.0, 4e-3),
}
NAMES = "flow drop volume time opening bore fitting mean density start end mercury power"
WORDS = {
    "en": "Flow rate|Head loss|Volume|Time|Opening|Diameter|Fitting|mean|Density|start|end|mercury|Power",
    "pl": "Przepływ|Spadek ciśnienia|Objętość|Czas|Otwarcie|Średnica|Kształtka|średnia|Gęstość|początek|"
    "koniec|rtęć|Moc",
    "de": "Volumenstrom|Druckverlust|Volumen|Zeit|Öffnung|Durchmesser|Bauteil|Mittelwert|Dichte|Anfang|Ende|"
    "Quecksilber|Leistung",
    "fr": "Débit|Perte de charge|Volume|Temps|Ouverture|Diamètre|Raccord|moyenne|Densité|début|fin|mercure|"
    "Puissance",
    "es": "Caudal|Pérdida de carga|Volumen|Tiempo|Apertura|Diámetro|Accesorio|promedio|Densidad|inicial|"
    "final|mercurio|Potencia",
    # The reader has no Finnish, so this shows what an unknown language does.
    "fi": "Virtaama|Painehäviö|Tilavuus|Aika|Avauma|Halkaisija|Osa|keskiarvo|Tiheys|alku|loppu|Hg|Teho",
    "symbols": "Q|Δh|V|t|x|D|Element|avg|ρ|start|end|Hg|P",
}
SAYS = {
    "air": ["Fluid: air", "Czynnik: powietrze", "Medium|Luft", "Losses in an air duct", "Fluide : air"],
    "glycol": ["Fluid: 30% ethylene glycol", "Czynnik|glikol etylenowy 30 %", "Medium: Ethylenglykol 30%"],
    "oil": ["Fluid: oil", "Ciecz|olej", "Working fluid: R-7 coolant"],
    "mercury": ["Manometer: mercury", "Manometr rtęciowy", "Manometer|Quecksilber", "Readings of mercury"],
}
FLOW_UNITS = {"L/h": 3.6e6, "l/min": 6e4, "m3/h": 3600, "dm³/s": 1e3, "cm3/s": 1e6, "m3/s": 1}
PRESSURE_UNITS = {"Pa": 1, "kPa": 1e-3, "mbar": 1e-2, "bar": 1e-5}
FITTINGS = ["long bend", "kolano", "Winkel", "mitre"]


@dataclass
class Sheet:
    experiment: str
    options: dict
    truth: list
    answers: dict = field(default_factory=dict)  # what its author would give when asked
    layouts: list = field(default_factory=list)
    text: str = ""


@dataclass
class Run:
    flow: float
    drop_pa: float
    bore_mm: float
    label: str = ""


def colebrook(reynolds, relative):
    x = 7.0
    for _ in range(30):
        x = -2 * math.log10(relative / 3.7 + 2.51 * x / reynolds)
    return x**-2


def area(bore_mm):
    return math.pi / 4 * (bore_mm / 1000) ** 2


class Writer:
    def __init__(self, seed):
        self.random = random.Random(seed)
        experiment = self.random.choice(["losses"] * 4 + ["valve", "valve", "friction", "friction", "pump"])
        self.sheet = Sheet(experiment, {}, [])
        self.words = dict(zip(NAMES.split(), WORDS[self.pick(*WORDS)].split("|"), strict=True))
        self.fluid = self.pick(*["water"] * 4, "glycol", "oil", *["air"] * (experiment == "losses"))
        self.density, self.viscosity = FLUIDS[self.fluid]
        self.bore_mm = self.random.choice([80, 100, 150] if self.fluid == "air" else [13, 16, 20, 26])
        self.style = self.random.choice(["{} [{}]", "{} ({})", "{}, {}", "{}[{}]"])
        self.columns, self.above, self.runs = [], [], []

    def pick(self, *layouts):
        self.sheet.layouts.append(layout := self.random.choice(layouts))
        return layout

    def maybe(self, layout, chance):
        is_picked = self.random.random() < chance
        self.sheet.layouts += [layout] * is_picked
        return is_picked

    def add(self, name, unit, values):
        """Gives the column's letter."""
        self.columns.append((self.style.format(name, unit) if unit else name, list(values)))
        return chr(ord("A") + len(self.columns) - 1)

    def answer(self, **options):
        self.sheet.answers = merged(self.sheet.answers, options)

    def state(self, name, unit, value):
        forms = [[f"{name} [{unit}]", value], [f"{name} = {value} {unit}"], [name, value, unit]]
        self.above.append(self.random.choice(forms))

    def write(self):
        getattr(self, self.sheet.experiment)()
        self.describe_fluid()
        if self.maybe("remarks", 0.2):
            self.add("Uwagi", "", (self.random.choice(["", "ok"]) for _ in self.runs))
        if self.maybe("team", 0.3):
            self.above += [["Team: 4"], ["Date", "2026-03-02"]]
        self.random.shuffle(self.above)
        rows = [list(row) for row in zip(*(values for _, values in self.columns), strict=True)]
        lines = [*self.above, [header for header, _ in self.columns], *rows, *self.summaries(rows)]
        self.sheet.text = self.saved(lines)
        return self.sheet

    def velocities(self):
        top = self.random.uniform(10, 20) if self.fluid == "air" else self.random.uniform(1.5, 2.5)
        count = self.random.randint(4, 7)
        rising = [top * (0.45 + 0.55 * step / (count - 1)) for step in range(count)]
        return rising[::-1] if self.maybe("falling", 0.3) else rising

    def losses(self):
        layout = self.pick("one fitting", "one fitting", "row per fitting", "two bores", "expansion")
        zeta, bore, head = self.random.uniform(0.4, 8), self.bore_mm, self.density / 2
        if layout == "row per fitting":
            self.sheet.truth = [zeta * share for share in (1, 1.5, 2.5, 3.5)]
            speed = max(self.velocities())
            self.runs = [Run(speed * area(bore), z * head * speed**2, bore) for z in self.sheet.truth]
            self.add(self.words["fitting"], "", FITTINGS)
        elif layout == "expansion":
            self.sheet.truth, self.sheet.options["outlet_bore_mm"] = [0.5625], 2 * bore
            self.runs = [Run(v * area(bore), -0.375 * head * v**2, bore) for v in self.velocities()]
        else:
            bores = [bore, round(1.2 * bore)] if layout == "two bores" else [bore]
            self.sheet.truth = [zeta] * len(bores)
            self.runs = [Run(v * area(d), zeta * head * v**2, d) for d in bores for v in self.velocities()]
        self.give_bore(by_row=layout == "two bores")
        self.give_flow()
        self.give_drop(as_rise=layout == "expansion" and self.maybe("rise", 0.5))

    def valve(self):
        kvs, drop_pa = (
            self.random.uniform(0.006, 0.015) * self.bore_mm**2,
            self.random.choice([5e3, 1e4, 2e4]),
        )
        is_constant, openings = self.maybe("constant drop", 0.4), [20, 40, 60, 80, 100]
        for opening in openings:
            own_pa = drop_pa * (1 if is_constant else 2 - opening / 100)
            flow = kvs * opening / 100 / 3600 * math.sqrt(own_pa / 1e5 * 1000 / self.density)
            self.runs.append(Run(flow, own_pa, self.bore_mm))
        self.sheet.truth = [kvs]
        self.answer(column={"opening": self.add(self.words["opening"], "%", openings)})
        self.give_bore()
        self.give_flow()
        if is_constant:
            self.state("Δp", "kPa", drop_pa / 1000)
        else:
            self.give_drop()

    def friction(self):
        bore_m, relative = self.bore_mm / 1000, self.random.choice([1e-4, 2e-3, 1e-2])
        for v in self.velocities():
            v *= 2 if self.fluid == "oil" else 1
            factor = colebrook(v * bore_m * self.density / self.viscosity, relative)
            self.runs.append(
                Run(v * area(self.bore_mm), factor * 2 / bore_m * self.density * v**2 / 2, self.bore_mm)
            )
            self.sheet.truth.append(factor)
        self.sheet.options["entry_m"] = 2
        if self.maybe("stated length", 0.3):
            self.state("L", "m", 2)
        else:
            self.sheet.options["length_m"] = 2
        self.give_bore()
        self.give_flow()
        if self.maybe("four taps", 0.25):
            for number, x in enumerate((0, 0.5, 1.5, 2), 1):
                self.add(f"p{number}", "kPa", ((1e5 - run.drop_pa * x / 2) / 1000 for run in self.runs))
            self.answer(taps_m="0,0.5,1.5,2")
        else:
            self.give_drop()

    def pump(self):
        top, best = self.random.uniform(3, 20), self.random.uniform(0.25, 0.7)
        shares = [0.2, 0.35, 0.5, 0.65, 0.8]
        self.runs = [Run(share * 1e-3, top * (1 - share**2) * self.density * G, 20) for share in shares]
        efficiencies = [best * 4 * share * (1 - share) for share in shares]
        self.sheet.truth = [*(top * (1 - share**2) for share in shares), best]
        self.give_flow()
        unit, scale = self.random.choice(list(PRESSURE_UNITS.items()))
        self.add("p1", unit, (-2e3 * share * scale for share in shares))
        self.add("p2", unit, ((r.drop_pa - 2e3 * s) * scale for r, s in zip(self.runs, shares, strict=True)))
        powers = (run.flow * run.drop_pa / eta for run, eta in zip(self.runs, efficiencies, strict=True))
        self.add(self.words["power"], "W", powers)

    def give_bore(self, *, by_row=False):
        if by_row:
            self.answer(
                column={"bore": self.add(self.words["bore"], "mm", (run.bore_mm for run in self.runs))}
            )
        if self.maybe("stated bore", 0.3):
            self.answer(bore_mm=self.bore_mm)
            if not by_row:
                self.state(self.words["bore"], "mm", self.bore_mm)
        else:
            self.sheet.options["bore_mm"] = self.bore_mm

    def give_flow(self):
        flows, name = [run.flow * self.random.gauss(1, 0.001) for run in self.runs], self.words["flow"]
        layouts = ["flow", "flow", "flow", "power of ten", "no unit", "orifice", "frequency"]
        layouts += ["timed", "stopwatch", "water meter", "named meter", "gallons", "tank"] * (
            self.fluid != "air"
        )
        layout, (unit, scale) = self.pick(*layouts), self.random.choice(list(FLOW_UNITS.items()))
        if layout == "flow":
            self.add(name, unit, (flow * scale for flow in flows))
        elif layout == "no unit":
            self.answer(
                column={"flow": self.add(name, "", (flow * scale for flow in flows))}, unit={"flow": unit}
            )
        elif layout == "power of ten":
            form = self.random.choice(
                ["{} x 10^4 (m3/s)", "{} [10^-4 m3/s]", "{}·10⁴ [m³/s]", "{} (m3/s x 10-4)"]
            )
            self.add(form.format(name), "", (flow * 1e4 for flow in flows))
        elif layout == "gallons":
            land, litres = self.random.choice([("US", 3.785412), ("imp", 4.54609)])
            place = self.add(name, "gal/min", (flow * 6e4 / litres for flow in flows))
            self.answer(column={"flow": place}, unit={"flow": f"{land} gal/min"})
        elif layout == "orifice":
            place = self.add("orifice dp", "kPa", ((flow * 3.6e6 / 300) ** 2 for flow in flows))
            self.answer(formula=[f"flow [L/h] = 300*sqrt({place})"])
        elif layout == "frequency":
            place = self.add("f", "Hz", (flow * 6e4 * 7.5 for flow in flows))
            self.answer(formula=[f"Q [L/min] = {place}/7,5"])
        else:
            self.give_timed_flow(layout, flows)

    def give_timed_flow(self, layout, flows):
        name, times = self.words["volume"], [0.02 / flow for flow in flows]
        if layout == "tank":
            self.answer(formula=[f"volume [m3] = 0.1*{self.add('tank rise', 'cm', [20] * len(flows))}/100"])
        elif layout in ("timed", "stopwatch"):
            self.add(name, "L", [20] * len(flows))
        else:
            times, starts = [60] * len(flows), [self.random.uniform(0, 500)]
            for flow in flows:
                starts.append(starts[-1] + flow * 6e4 + self.random.uniform(0, 5))
            ends = [start + flow * 6e4 for start, flow in zip(starts, flows, strict=False)]
            names = (
                [f"{name} {self.words[end]}" for end in ("start", "end")]
                if "named" in layout
                else ["V1", "V2"]
            )
            first, last = self.add(names[0], "L", starts[:-1]), self.add(names[1], "L", ends)
            self.answer(formula=[f"volume [L] = {last} - {first}"])
        if layout == "stopwatch":
            times = [f"{int(round(time, 2) // 60):02}:{round(time, 2) % 60:05.2f}" for time in times]
        self.add(self.words["time"], "s", times)

    def give_drop(self, *, as_rise=False):
        drops = [run.drop_pa * self.random.gauss(1, 0.002) * (-1 if as_rise else 1) for run in self.runs]
        layouts = ["gauge", "column"] + ["taps", "mercury", "stated mercury", "two instruments"] * (
            not as_rise
        )
        layout, name = self.pick(*layouts), self.words["drop"]
        unit, scale = self.random.choice(list(PRESSURE_UNITS.items()))
        filling = {"mercury": 13546 - self.density, "stated mercury": 13546 - self.density}
        weight = G * filling.get(layout, 997.0 if self.fluid == "air" else self.density)
        if layout in ("gauge", "two instruments"):
            values = [drop * scale for drop in drops]
        else:
            unit, scale = self.random.choice([("mm", 1000), ("cm", 100), ("m", 1)])
            values = [drop / weight * scale for drop in drops]
        if layout == "taps":
            self.add("h1", unit, [4 * scale] * len(values))
            self.add("h2", unit, (4 * scale - value for value in values))
            return
        if layout == "stated mercury":
            self.above.append(self.random.choice(SAYS["mercury"]).split("|"))
            self.answer(manometer="mercury")
        if layout == "two instruments":
            low = [drop / weight * 1000 if at < 2 else "-" for at, drop in enumerate(drops)]
            first = self.add(name, unit, ["-", "-", *values[2:]])
            self.answer(column={"dp": f"{first}:{self.add(name, 'mm', low)}"})
            return
        place = self.add(f"{name} {self.words['mercury']}" if layout == "mercury" else name, unit, values)
        self.answer(**({"formula": [f"dp [{unit}] = -{place}"]} if as_rise else {"column": {"dp": place}}))

    def describe_fluid(self):
        if self.fluid != "water":
            self.above.append(self.random.choice(SAYS[self.fluid]).split("|"))
        if self.fluid == "air":
            self.answer(fluid="air")
        if self.fluid == "oil":
            self.state(self.words["density"], "kg/m3", 860)
            self.state("μ", "mPa·s", 4)
        if self.maybe("kelvins", 0.1):
            self.add("Temperature", "", [293.2] * len(self.runs))
        elif self.maybe("room", 0.15):
            self.above.append(["Ambient air temperature [°C]", 23])

    def summaries(self, rows):
        layout = self.pick(*["no summary"] * 4, "mean", "bare mean", "sum", "max and min")
        figures = {"no summary": [], "sum": [sum], "max and min": [max, min]}
        for figure in figures.get(layout, [lambda column: sum(column) / len(column)]):
            columns = [[v for v in column if not isinstance(v, str)] for column in zip(*rows, strict=True)]
            label = {"mean": self.words["mean"], "bare mean": ""}.get(layout, figure.__name__)
            yield [*(figure(column) if column else "" for column in columns), label]

    def saved(self, lines):
        has_gaps = any(cell == "" for line in lines for cell in line[:-1])
        separator = self.pick("comma", "semicolon", "tab", *["spaces"] * (not has_gaps))
        mark = "," if separator == "semicolon" else "."
        texts = [[c if isinstance(c, str) else f"{c:.6g}".replace(".", mark) for c in line] for line in lines]
        if separator == "spaces":
            return "\n".join("   ".join(line) for line in texts)
        file = io.StringIO()
        csv.writer(file, delimiter={"comma": ",", "semicolon": ";", "tab": "\t"}[separator]).writerows(texts)
        return file.getvalue()


def is_right(sheet, result):
    if sheet.experiment == "losses":
        found = [element.value for element in result.elements]
    elif sheet.experiment == "valve":
        found = [result.kvs] * (len(result.points) == 5)
    elif sheet.experiment == "friction":
        found = [point.friction_factor for point in result.points]
    else:
        found = [*(point.head_m for point in result.points), result.best.efficiency if result.best else 0]
    return len(found) == len(sheet.truth) and all(
        math.isclose(value, truth, rel_tol=TOLERANCE) for value, truth in zip(found, sheet.truth, strict=True)
    )


def outcome(sheet, options):
    """Only a warning about the reading counts: no note, and none about the scatter or the law."""
    try:
        result = reduce(sheet.experiment, read_workbook(sheet.text.encode(), "sheet.csv"), options)
    except InputError as error:
        return "asked" if any(getattr(problem, "choices", None) for problem in error.problems) else "refused"
    if is_right(sheet, result):
        return "right but doubted" if result.doubts else "right"
    warned = {warning.code for warning in result.warnings if warning.level == "warning"}
    beside_the_point = {"excess-scatter", "not-quadratic", "line-not-read", "entry-too-short"}
    return "doubted" if result.doubts else "warned" if warned - beside_the_point else "wrong in silence"


def trial(seed):
    """The sheet, what became of it unaided, and what became of it with its author's answers."""
    sheet = Writer(seed).write()
    unaided = outcome(sheet, sheet.options)
    return sheet, unaided, unaided if unaided == "right" else outcome(sheet, sheet.options | sheet.answers)
