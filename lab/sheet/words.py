"""The words that change what a sheet means, in the languages of laboratories. Patterns match `plain` text."""

import re
import unicodedata
from functools import lru_cache


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """In lower case and without accents; unlike `fold`, it keeps the words apart."""
    letters = unicodedata.normalize("NFKD", text[:400]).casefold().replace("ł", "l").replace("_", " ")
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def _any_of(words: str) -> re.Pattern[str]:
    """Whole words, where * stands for any further letters. Chinese has no spaces to go by."""
    stems = (plain(word).replace("*", r"[^\W\d]*") for word in words.split())
    return re.compile("|".join(w if w[0] >= "\u4e00" else rf"(?<![^\W\d]){w}(?![^\W\d])" for w in stems))


WATER = _any_of("water h2o wod* wasser* eau agua acqua vod* вод* 水的?(?!银)")
GASES = {
    "air": _any_of("air airflow powietrz* luft* aire aria vzduch* lucht* hava воздух* повітр* 空气"),
    "nitrogen": _any_of("nitrogen azot azotu stickstoff azote"),
    "oxygen": _any_of("oxygen tlen tlenu sauerstoff"),
    "methane": _any_of("methane metan metanu methan"),
    "carbon-dioxide": _any_of("co2 dioxide dwutlen* kohlendioxid"),
}
GLYCOL = _any_of("*glycol* *glikol* *glykol* *glicol* *гликол* antifreeze 乙二醇 丙二醇")
PROPYLENE = _any_of("*propyl* *propil* пропил* mpg 丙二醇")
ETHYLENE = _any_of("*ethyl* *etyl* *etil* этил* meg 乙二醇")
OTHER_LIQUID = _any_of(
    "oil olej* ol huile aceite olio oleo масл* glycer* glicer* glyzer* kerosene nafta diesel brine solank* "
    "seawater alcohol* alkohol* alcool ethanol etanol* spiryt* спирт* ccl4 tetrachlor* czterochlor* 油 酒精"
)
MERCURY = _any_of("hg mercur* rtec* quecksilber* rtut* kwik* civa ртут* 水银 汞")
MANOMETER = _any_of(
    "*manomet* gauge gage u-tube u-rur* u-rohr* piezomet* sperrfl* messfl* indicating *манометр* 压差计"
)
FLUID = _any_of(
    "fluid fluido fluide liquid liquide liquido gas gaz czynnik ciecz plyn flussigkeit "
    "*medium tekutina kapalina vloeistof akıskan жидкость среда тело рідина 流体 介质"
)
# What is said of the room, or of venting the rig, says nothing of the fluid in it.
OF_THE_ROOM = _any_of(
    "ambient* ambiant* room otocz* pomieszcz* umgebung* raum* atmos* atm barom* humid* wilgot* feucht* "
    "luftdruck luftfeucht* thermom* termom* bleed* bled purg* vent vented bubble* pecherz* trapped "
    "remove* usun* окруж* атмосф* 大气 室温"
)
TEMPERATURE = _any_of("*temp* *темп* teplota sıcaklık 温度 水温")
# Of something else than the pipe's bore or the length between the taps.
OF_ANOTHER_PART = _any_of(
    "outer outside external od zewn* aussen* exter* nominal* dn tank zbiorn* behalter* tanque wall scian* "
    "orifice kryz* blende* throat zwezk* radius promien* total calkowit* entry наруж* 外径"
)
INCLINED = _any_of("inclin* pochyl* schrag* geneigt* наклон* 倾斜")
SCALING = _any_of("multipl* *mnoz* mnozn* przelozenie множ*")
CORRECTION = _any_of("correc* korek* popraw* *korrektur* kalibrierfaktor поправ*")
FITTINGS = _any_of(
    "elbows bends fittings valves kolan kolana kolanek kolanka luki lukow zaworow ksztaltek ksztaltki "
    "bogen krummer coudes vannes codos valvulas колен колена отводов отвода"
)
HOW_MANY = _any_of("number count liczba ilosc anzahl nombre numero число количество")
OFFSET = _any_of("zero* offset null* cero нул* tare tara тар* empty pust* leer* vide vacio пуст*")
NUMBERED = _any_of(
    "lab* exercise experiment test task part group no nr cw cwiczenie zadanie grupa stanowisko versuch "
    "gruppe tp essai practica ensayo работа опыт"
)
VACUUM = _any_of("vacu* podcisn* wakuo* unterdruck vakuum* depression vacio вакуум* разрежен*")
PIPE = _any_of("pipe tube duct rur* przewod* rohr* tuyau conduite tubo tuberia труб*")
FILLERS = _any_of("of de del der des du di la in w column slupa")
READINGS = _any_of("all values readings wszystk* wartosci odczyty alle werte valeurs valores")
_HELD = "const constant fixed held stal* konstant* constante постоян*"
HELD = _any_of(_HELD)
CONSTANT = _any_of(f"{_HELD} set of the is was at wynosi* rown* o")
ERROR = _any_of(
    "u uncert* error* accura* resol* toler* niepewn* blad dokladn* dzialk* roughness chropow* k range zakres"
)
INSTRUMENT = _any_of(
    "gauge gage transducer transmitter sensor digital electronic czujnik* przetworn* *manomet* u-tube "
    "rotamet* small large big low high fine coarse maly duzy klein gross measured zmierzon* reading odczyt"
)
START = _any_of(
    "start* initial* begin* before tare tara empty pocz* przed pust* anfang* vorher leer debut avant vide "
    "inici* inizial* antes vacio нач* до пуст* 初"
)
END = _any_of(
    "end ende final* finish* stop after gross brutto full konc* koniec po peln* nachher voll fin fine apres "
    "plein despues lleno кон* после полн* 末"
)
COUNTER = _any_of(
    "watermeter meter counter totali* cumul* licznik* wodomierz* stan *zahler* compteur contador contatore "
    "счетчик* 水表"
)
CHANGE_OF_BORE = _any_of(
    "expans* enlarge* contract* reduc* redukc* diffus* dyfuzor* konfuzor* rozszerz* zwezen* erweiter* vereng*"
)
NO_PART = _any_of(
    "note* remark* comment* uwag* bemerk* observ* operator student* name* osoba kto who date data time czas "
    "run trial test pomiar* proba no nr lp regime flow przeplyw* status"
)

# Further names by key. They count only beside a unit that fits, since a word may mean two things.
FOREIGN_NAMES = {
    "flow": "durchfluss,volumenstrom,massenstrom,débit,caudal,gasto,vazão,portata,průtok,debiet,debi,расход,"
    "витрата,流量,flowrate,airflow",
    "volume": "volumen,objem,hacim,объем,об'єм,体积,masse,massa,collected",
    "time": "zeit,messzeit,dauer,temps,durée,tiempo,tempo,čas,tijd,süre,время,час,时间,stopwatch,stoper",
    "velocity": "geschwindigkeit,vitesse,velocidad,velocidade,velocità,rychlost,скорость,流速",
    "dp": "druckverlust,druckdifferenz,differenzdruck,druckabfall,höhendifferenz,verlusthöhe,perte de charge,"
    "pertes de charge,différence de pression,pérdida de carga,caída de presión,diferencia de presión,"
    "perda de carga,perdita di carico,perdite di carico,tlaková ztráta,drukverlies,drukval,basınç kaybı,"
    "потери напора,потеря напора,перепад давления,потери давления,втрати напору,压差,压降,水头损失,drop,"
    "перепад,разность уровней,dénivellation,dénivelé,desnivel",
    "temperature": "temperatur,wassertemperatur,température,teplota,temperatuur,sıcaklık,"
    "температура,温度,水温,fluid temperature,temperatura czynnika,temperatura cieczy",
    "power": "leistung,leistungsaufnahme,puissance,potencia,potenza,příkon,vermogen,мощность,功率",
}
TEAM = (
    "measured by,team,group,students,student,names,authors,author,operator,zespół,grupa,wykonał,wykonali,"
    "wykonawcy,pomiary wykonał,pomiar wykonał,mierzył,skład zespołu,autor,gruppe,équipe,groupe,equipo,grupo"
)
DATE = "date,data,datum,fecha,data pomiaru,data wykonania,date of test,дата,日期"
