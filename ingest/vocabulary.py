"""The words that exports use in headers and cells, in the languages met most often."""

import re
from collections.abc import Mapping

from ingest.naming import words_of


def _any_of(words: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{'|'.join(words.split())})\b".replace("~", " "))


def says(pattern: re.Pattern[str], header: str) -> bool:
    """Whether the header contains one of the words."""
    return bool(pattern.search(words_of(header)))


def is_only(pattern: re.Pattern[str], header: str) -> bool:
    """Whether the header consists of the words and nothing else."""
    return says(pattern, header) and not pattern.sub("", words_of(header)).strip()


TIME = _any_of(
    r"date\w* time times timestamp\w* stamp ts dt epoch unix\w* utc day datum\w* zeit zeitstempel "
    r"zeitpunkt uhrzeit horodat\w* heure jour tijd\w* giorno ora orario fecha hora czas aika tid "
    r"dato last~changed last~updated created"
)
TIME_OF_DAY = _any_of(
    "time hour hr he hhmm period interval start end from to zeit uhrzeit stunde von bis heure "
    "tijd uur van ora hora periodo"
)
START = _any_of(r"start\w* begin\w* from von ab d[eé]but van inizio dalle inicio")
END = _any_of(r"end ending endtime he to until ende bis fin tot eind\w* fine alle")
VALUE = _any_of(
    "value values val reading readings present result data mean avg average raw scaled "
    "wert werte messwert valeur waarde valore valor wartość arvo värde verdi værdi hodnota"
)
POINT = _any_of(
    r"name point\w* tag\w* sensor entity id item object series metric field measurement channel "
    r"meter device variable parameter signal key path topic nmi ean pod prm mpan \w*punkt zähler "
    r"source register bezeichnung kanal obis nom capteur compteur naam nome sensore punto nombre"
)
UNIT = _any_of("unit units uom of measure measurement einheit unité unite eenheid unità unidad")
REMARK = _any_of(
    r"quality qualität qualité qualità flag flags trend~flags? reliability note notes comment\w* "
    r"remarks? bemerkung\w* kommentar opmerking\w* validatiestatus estimated "
    "is~verified verified"
)
DESCRIPTION = _any_of("description descr omschrijving beschreibung descrizione")
IDENTIFIER = _any_of("id uid ptid code number no nr serial ean nmi prm pod mpan account table")
FAULT = _any_of("fault error alarm status state mode weather water")
STATUS = _any_of("status statut stato estado")
ROW_NUMBER = _any_of(
    "index idx id no nr n num number row record rec recno line seq sequence sample scan unnamed"
)
CALENDAR = _any_of(
    "year month day week weekday hour minute second of doy dow jahr monat tag stunde duration "
    "excel timestamp epoch unix date datetime time "
    "interval length timezone time~zone tz offset utc"
)
REGISTER = _any_of(
    r"counter register cumul\w* kumul\w* accum\w* totali[sz]\w* lifetime today odometer "
    r"\w*zählerstand \w*zaehlerstand \w*meterstand\w* index lettura meter~reading"
)
METER = _any_of(r"meter total sum zähler compteur contatore gas water pulses? runtime hours count")
TOTAL = _any_of("total totals grand sum summe gesamt totaal totale somme")
SIGNAL_TYPE = _any_of("analog analogue digital binary counter status")
STATISTIC = _any_of("smp avg min max tot std wvc tmx tmn sample average mean sum total")

MISSING = re.compile(
    r"[-–—?*#_. ]*|#.*[!?]|#n/?[av]|n[/. ]*[adv]\.?|k\.? ?a\.?|[+-]?(nan|inf|infinity)|nat|null|nil"
    r"|none|<na>|\\n|no ?(data|value|reading|sample).*|data loss|missing|unavailable|unknown"
    r"|undefined|err(or)?|bad( .*)?|invalid|offline|(comm? )?fail(ed|ure)?|timeout|i/o timeout"
    r"|not (available|connected)|over ?range|fehler|ungültig|kein wert",
    re.IGNORECASE,
)
GOOD_QUALITY = re.compile(r"\{.*\}|ok|good|reliable|valid|actual|estimated|measured", re.I)
BAD_QUALITY = re.compile(
    r"\b(bad|unreliable|invalid|down|stale|offline|no data|data loss)\b|\{.*\b(fault|null)\b", re.I
)

_STATE_PAIRS = (
    "off/on false/true no/yes closed/open close/opened inactive/active stop/start stopped/running "
    "disabled/enabled disable/enable unoccupied/occupied unocc/occ normal/alarm clear/detected "
    "aus/ein aus/an zu/auf geschlossen/offen nein/ja falsch/wahr arrêt/marche non/oui faux/vrai "
    "fermé/ouvert uit/aan onwaar/waar spento/acceso chiuso/aperto falso/vero stop/run"
)
STATES: Mapping[str, float] = {
    word: float(value)
    for pair in _STATE_PAIRS.split()
    for value, word in enumerate(pair.split("/"))
}

_MONTH_NAMES = (
    "january januar jänner janvier januari gennaio enero janeiro",
    "february februar février fevrier februari febbraio febrero fevereiro",
    "march märz maerz mrz mars maart mrt marzo março",
    "april avril aprile abril",
    "may mai mei maggio mayo maio maj",
    "june juni juin giugno junio junho",
    "july juli juillet luglio julio julho",
    "august août aout augustus agosto",
    "september septembre settembre septiembre setembro",
    "october oktober octobre ottobre octubre outubro",
    "november novembre noviembre novembro",
    "december dezember décembre decembre dicembre diciembre dezembro",
)
MONTHS: Mapping[str, int] = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in (3, 4, len(name))
    if name[:length] != "jui"
}

_ZONE_HOURS = {
    0: "z utc ut gmt wet",
    1: "cet mez met bst west",
    2: "cest mesz mest eet sast",
    3: "eest msk",
    4: "gst",
    8: "awst sgt hkt",
    9: "jst kst",
    9.5: "acst",
    10: "aest",
    10.5: "acdt",
    11: "aedt",
    12: "nzst",
    13: "nzdt",
    -2.5: "ndt",
    -3: "adt brt",
    -3.5: "nst",
    -4: "edt ast",
    -5: "est cdt",
    -6: "cst mdt",
    -7: "mst pdt",
    -8: "pst akdt",
    -9: "akst",
    -10: "hst",
}
ZONE_OFFSETS: Mapping[str, int] = {
    name: int(hours * 3600) for hours, names in _ZONE_HOURS.items() for name in names.split()
}
