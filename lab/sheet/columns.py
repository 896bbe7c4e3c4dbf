"""What an experiment reads from a sheet, and the names that people give it."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import product
from typing import Literal

from ...core import later, tr
from ...sheets import fold
from ...sheets.units import UnitKind
from .words import FOREIGN_NAMES

# A `head` is a difference of pressure in any guise, and becomes metres of the flowing water.
# A `signal` is a formula's input in a unit that is not known.
# A `number` keeps whatever unit it has, and a `label` is text. The others become SI.
Dimension = Literal[
    "flow",
    "velocity",
    "volume",
    "time",
    "head",
    "length",
    "pressure",
    "force",
    "temperature",
    "density",
    "viscosity",
    "kinematic",
    "power",
    "signal",
    "number",
    "label",
]

UNIT_KINDS: dict[Dimension, tuple[UnitKind, ...]] = {
    "flow": ("flow", "mass_flow"),
    "velocity": ("velocity",),
    "volume": ("volume", "mass"),
    "time": ("time",),
    "head": ("length", "water_column", "mercury_column", "pressure"),
    "length": ("length", "water_column"),
    "pressure": ("pressure", "water_column", "mercury_column"),
    "force": ("force", "mass"),
    "temperature": ("temperature",),
}
AS_WRITTEN = ("number", "label")
WORDS_FOR_ZERO = frozenset(["zero", "shut", "closed", "zamkniety"])  # folded
_TAP_WORDS = (
    "height,level,head,tap,pressure,manometer,piezometer,water level,water column,"
    "wysokość,poziom,ciśnienie,manometr,piezometr,punkt,rurka,wysokość słupa wody,"
    "druck,höhe,pression,hauteur,presión,altura,pressione,tlak,давление"
)


@dataclass(frozen=True)
class Column:
    """A header matches the key, a name, a symbol, or a name beside a symbol (comma-separated lists)."""

    key: str
    dimension: Dimension
    title: str  # on the blank card; it and its Polish twin must be among the names
    unit: str  # on the blank card
    names: str = ""
    symbols: str = ""
    is_difference: bool = False  # of two levels, so it carries √2 times the error of one
    written_once: bool = False  # holds for the runs that follow, so an empty cell is no missing reading

    @property
    def local_title(self) -> str:
        """A title may hold the name of a user's tap, whose braces are no fields to fill in."""
        return tr(self.title.replace("{", "{{").replace("}", "}}"))

    @cached_property
    def aliases(self) -> frozenset[str]:
        return _aliases(f"{self.key},{self.names}", self.symbols)

    @cached_property
    def foreign_aliases(self) -> frozenset[str]:
        return _aliases(FOREIGN_NAMES.get(self.key, ""), self.symbols) - self.aliases


@lru_cache(maxsize=512)
def _aliases(all_names: str, all_symbols: str) -> frozenset[str]:
    names, symbols = ([fold(word) for word in words.split(",")] for words in (all_names, all_symbols))
    pairs = [name + symbol for name, symbol in product(names, symbols)]
    pairs += [symbol + name for name, symbol in product(names, symbols)]
    return frozenset([*names, *symbols, *pairs]) - {""}


@dataclass(frozen=True)
class Need:
    """One thing that a sheet must give, in any of several ways. The first way that it holds is used."""

    ways: tuple[tuple[Column, ...], ...]
    optional: bool = False


def need(*columns: Column, optional: bool = False) -> Need:
    return Need((columns,), optional)


@lru_cache(maxsize=256)
def tap(name: str, *also: str) -> Column:
    """The level or pressure at one tap: h3, p3, 'tap 3' or 'wysokość 3'."""
    symbols = [f"{letter}{end}" for letter in "hp" for end in (name, name.zfill(2), *also)]
    words = [f"{kind} {end}" for kind in _TAP_WORDS.split(",") for end in (name, *also, *symbols)]
    return Column(f"h{name}", "head", f"h{name}", "mm", ",".join([*words, *symbols, name, *also]))


SERIES = Column(
    "series",
    "label",
    later("Series"),
    "",
    "seria,serie,seria pomiarowa,nr serii,numer serii,series no,series number",
)
TEMPERATURE = Column(
    "temperature",
    "temperature",
    later("Temperature"),
    "°C",
    "temperature,temp,water temperature,water temp,temperatura,temperatura wody,temp wody",
    "t,tw,t wody,t water",
    written_once=True,
)
FLOW = Column(
    "flow",
    "flow",
    later("Flow"),
    "L/h",
    "flow,flow rate,volume flow,volume flow rate,volumetric flow,volumetric flow rate,water flow,mass flow,"
    "mass flow rate,discharge,rotameter,przepływ,przepływ wody,natężenie przepływu,objętościowe "
    "natężenie przepływu,"
    "strumień,strumień objętości,strumień objętościowy,strumień przepływu,strumień masy,wydatek,"
    "wydajność,rotametr,rotameter reading,flow meter,flow meter reading,water flow rate,wskazanie rotametru,"
    "odczyt rotametru,natężenie przepływu wody,strumień wody,strumień objętości wody",
    "q,v,qv,qm,vdot,m",
)
VOLUME = Column(
    "volume",
    "volume",
    later("Volume"),
    "L",
    "volume,vol,water volume,mass,objętość,objętość wody,masa",
    "v,dv,m",
)
TIME = Column(
    "time",
    "time",
    later("Time"),
    "s",
    "time,duration,fill time,czas,czas napełniania,czas pomiaru",
    "t,dt,τ,tau",
)
VELOCITY = Column(
    "velocity", "velocity", "v", "m/s", "velocity,mean velocity,prędkość,prędkość średnia", "v,w"
)
DROP = Column(
    "dp",
    "head",
    "Δh",
    "mm",
    "head loss,head,head difference,loss,pressure drop,pressure loss,pressure difference,differential,"
    "differential pressure,manometer,height,strata,strata ciśnienia,straty ciśnienia,spadek ciśnienia,"
    "różnica ciśnień,różnica ciśnienia,różnica wysokości,różnica poziomów,wysokość strat,strata wysokości,"
    "wysokość,manometr,manometer reading,height difference,level difference,wskazanie manometru,odczyt "
    "manometru,"
    "różnica wysokości słupów wody,różnica wysokości słupa wody",
    "dh,dp,h,delta h,delta p,hl,hf,hstr,dpstr,h1-h2,p1-p2,Δh 1-2,Δp 1-2,Δh = h1-h2,Δp = p1-p2",
    is_difference=True,
)
BEFORE = tap(
    "1",
    *("before", "in", "inlet", "upstream", "przed", "wlot", "vor", "ein", "amont", "entrée"),
    *("antes", "entrada", "aguas arriba", "до", "вход", "на входе"),
)
AFTER = tap(
    "2",
    *("after", "out", "outlet", "downstream", "za", "wylot", "nach", "aus", "aval", "sortie"),
    *("después", "salida", "aguas abajo", "после", "выход", "на выходе"),
)
BORE = Column(
    "bore",
    "length",
    later("Bore"),
    "mm",
    "diameter,dia,inner diameter,internal diameter,inside diameter,pipe diameter,pipe bore,tube diameter,"
    "duct diameter,inlet diameter,inlet bore,pipe inner diameter,pipe internal diameter,pipe id,średnica,"
    "średnica wewnętrzna,średnica rury,średnica przewodu,średnica wewnętrzna rury,"
    "średnica wewnętrzna przewodu,"
    "durchmesser,innendurchmesser,rohrdurchmesser,rohrinnendurchmesser,"
    "diamètre,diamètre intérieur,diámetro,diámetro interior,"
    "diámetro interno,průměr,диаметр,внутренний диаметр,діаметр,直径,内径,管径",
    "d,d1,di,dw,id,ø,φ",
    written_once=True,
)
OUTLET_BORE = Column(
    "outlet_bore", "length", "D2", "mm", "outlet diameter,średnica wylotu", "d2", written_once=True
)
LENGTH = Column(
    "length",
    "length",
    later("Length"),
    "m",
    "pipe length,test length,tap distance,distance between taps,length between taps,length between the taps,"
    "długość,długość rury,długość odcinka,długość odcinka pomiarowego,länge,messlänge,rohrlänge,longueur,"
    "longitud,lunghezza,comprimento,délka,длина,довжина,长度,管长",
    "l",
    written_once=True,
)
DENSITY = Column(
    "density",
    "density",
    later("Density"),
    "kg/m³",
    "fluid density,gęstość,gęstość cieczy,gęstość czynnika,dichte,masse volumique,densité,densidad,densità,"
    "densidade,hustota,плотность,густина,密度",
    "ρ,rho,ro",
    written_once=True,
)
ELEMENT = Column(
    "element",
    "label",
    later("Element"),
    "",
    "fitting,fittings,fitting type,component,part,device,item,kształtka,złączka,armatura,przeszkoda,"
    "rodzaj kształtki,bauteil,formstück,raccord,singularité,accesorio,elemento,raccordo,элемент,管件",
    written_once=True,
)
COUNTED = ("volume", "time")  # an instrument may add them up from run to run
# They describe a run, and do not make a line one.
SETTINGS = ("series", "element", "temperature", "density", "bore", "outlet_bore", "length")

NEEDS_FLOW = Need(((FLOW,), (VOLUME, TIME)))
# For experiments whose options have a `velocity_bore_mm`.
NEEDS_FLOW_OR_VELOCITY = Need((*NEEDS_FLOW.ways, (VELOCITY,)))
NEEDS_DROP = Need(((BEFORE, AFTER), (DROP,)))
ALWAYS_READ = tuple(need(column, optional=True) for column in (SERIES, TEMPERATURE, DENSITY))
