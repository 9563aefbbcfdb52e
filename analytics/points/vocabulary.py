"""The words and abbreviations of point names, and the ideas that each stands for.

A row is some ideas and their spellings, in lower case with no accents or spaces. Run-together
words are split into these (`words.py`), so a row is needed only where that would go wrong.
"""

from collections.abc import Mapping

_QUANTITIES = {
    "temp": "temp temperature temperatures temps tmp tmpr tem temperatur temperatura "
    "temperatuur degf degc",
    "temp drybulb": "drybulb drybul db tdb dbt",
    "humidity": "humidity humid hum humd hmd relativehumidity relhum feuchte feuchtigkeit "
    "humidite hygrometrie hygro hr",
    "humidity rh": "rh",
    "moisture": "dewpoint dewpt dew dewp dwpt wetbulb wb wbt enthalpy enth enthalpie enthal "
    "humidityratio humratio taupunkt rosee",
    "pressure": "pressure press pres prs pr psr druck pression inwc",
    "pressure static": "static stc staticpressure",
    "pressure differential": "dp diffpress differentialpressure differenzdruck",
    "flow": "flow flo flw fl flowrate volume vol durchfluss volumenstrom debit menge",
    "air flow": "airflow cfm af airvolume luftmenge",
    "water flow": "gpm",
    "co2": "co2 carbondioxide kohlendioxid",
    "power": "power pwr pow kw kwd mw watt watts eload leistung wirkleistung puissance lastgang "
    "ptot",
    "energy": "energy kwh mwh wh consumption usage energie verbrauch consommation conso therms "
    "btu kbtu arbeit warmemenge waermemenge kaltemenge",
    "electric": "electric electricity electrical elec elect strom electricite electrique",
    "load": "load loads demand dmd appliances",
    "occupancy": "occupancy occupied occ occup occpy ocp occd occupant occupants presence motion "
    "pir people persons belegung belegt prasenz praesenz anwesenheit occupation "
    "bewegungsmelder prasenzmelder",
    "occupancy unoccupied": "unoccupied unocc unoc uno unoccp vacant",
    "unoccupied": "night nite setback standby stby nacht nuit",
    "calendar": "vacation vacations holiday holidays schoolday workday workingday weekend weekday "
    "dayofweek daytype businessday feiertag ferien wochenende vacances ferie",
    "sky": "wind windspeed winddirection gust rain rainfall precip precipitation snow snowfall "
    "irradiance irradiation insolation ghi dni dhi visibility cloud clouds cloudcover sunshine "
    "solarradiation globalradiation barometric barometer baro baromatic atmospheric luftdruck "
    "regen niederschlag globalstrahlung sonneneinstrahlung pluie ensoleillement rayonnement "
    "degreedays hdd cdd sealevel sealvl precipdepth windgeschwindigkeit windrichtung duvent",
    "solar": "solar sun",
    "unrelated": "voltage volt volts amp amps amperage ampere powerfactor pf reactive apparent "
    "kvar kvarh kva kvah thd torque ton tons tonnage voc tvoc pm lux illuminance luminance sound "
    "noise vibration efficiency cop eer pue velocity conductivity battery rssi spannung "
    "tension blindleistung direction",
    "current": "current curr cur",
    "light": "light lights lighting ltg lght lamp beleuchtung licht eclairage",
}

_PLACES = {
    "outdoor": "outdoor outdoors outside exterior external ext weather wetter meteo aussen ausen "
    "exterieur exterieure environment od buiten",
    "outdoor air": "oa osa freshair fresh aussenluft ausenluft aul frischluft airneuf neuf",
    "ambient": "ambient amb",
    "out": "out",
    "in": "in",
    "supply": "supply sup supp sply spl suply discharge disch dis dischg dschg dsch dch",
    "supply air": "sa da zuluft zul soufflage souf",
    "supply air cooling": "colddeck",
    "supply air heating": "hotdeck",
    "supply water": "vorlauf vl depart sw",
    "leaving": "leaving lvg outlet sortie austritt",
    "entering": "entering ent inlet entree eintritt",
    "return": "return ret rtn retn",
    "return air": "ra abluft abl reprise extract",
    "return water": "rucklauf ruecklauf rl retour rw",
    "mixed air": "mixed mix mxd ma mixing mischluft melange",
    "exhaust air": "exhaust exh ea relief rlf fortluft fol extraction rejet",
    "zone": "zone zn zon room rm space spc indoor inside interior raum innen ambiance ambiante "
    "interieur interieure salle piece thermostat tstat za ruimte",
    "zone room": "office lobby classroom conference corridor hallway kitchen bedroom bathroom "
    "livingroom lab laboratory gym auditorium atrium lounge suite buro buero bureau flur",
    "duct air": "duct kanal gaine",
    "building": "building bldg bld",
    "floor": "floor flr level lvl storey etage og",
    "inner": "coil suction refrigerant oil bearing motor winding tank storage slab surface "
    "flue stack cabinet panel cpu wheel heatrecovery outdoorunit odu filter flt filt pfilter "
    "freezer fridge refrigerator pool soil ground wall module cell speicher",
    "air": "air luft",
    "water": "water wtr wasser eau glycol",
    "water cooling": "chw chilled chilledwater chwtr kaltwasser glacee schw pchw chwc",
    "water heating": "hw hhw hotwater lthw lphw mthw heizwasser heizkreis phw shw hwc",
    "water condenser": "condenser cond cdw cnd cndw condensor kuhlwasser",
    "water cw": "cw",
    "water domestic": "dhw domestic warmwasser trinkwasser ecs",
    "steam heating": "steam stm dampf vapeur",
    "gas": "gas gaz",
    "heating": "heating heat htg ht hot heater htr reheat rht reht hc heiz heizung "
    "heizen erhitzer chauffage chaud chaude warme waerme baseboard radiator perimeter",
    "heating preheat": "preheat ph prht phc frostcoil vorerhitzer prechauffage",
    "cooling": "cooling cool clg cl cold cc kuhl kuehl kuhlung kuehlung kuhlen kuehlen kuhler "
    "kuehler kalte kaelte froid froide refroidissement",
    "bypass": "bypass byp isolation iso fbd makeup drain",
}

_DEVICES = {
    "valve": "valve valves vlv valv vp ventil vanne",
    "damper": "damper dampers dmpr dmp dpr damp airvalve klappe registre volet",
    "economizer": "economizer economiser econ econo",
    "fan": "fan fans blower ventilator ventilateur lufter luefter",
    "supply fan": "sf saf sfan",
    "return fan": "rf raf rfan",
    "exhaust fan": "ef eaf efan exf",
    "pump": "pump pumps pmp pumpe pompe circulateur circulator",
    "water cooling pump": "chwp chp pchwp schwp",
    "water heating pump": "hwp hhwp",
    "water condenser pump": "cwp cdwp",
    "cooling stage": "compressor comp cmp compr dx verdichter kompressor compresseur",
    "stage": "stage stg stufe burner",
    "humidifier": "humidifier dehumidifier humidification dehumidification dehum befeuchter",
}

_FUNCTIONS = {
    "setpoint": "setpoint setpoints setpt stpt spt stpnt setp setpnt set desired target "
    "sollwert soll consigne csg",
    "setpoint sp": "sp stp",
    "command": "command cmd cmnd comm comd dm control ctrl ctl cntrl befehl commande",
    "command analog": "signal sig output stellsignal stellwert modulation ref reference cs",
    "command state": "ss startstop start enable enabled ena enb enbl freigabe schaltbefehl",
    "feedback": "feedback fb fbk fdbk ruckmeldung rueckmeldung",
    "feedback state": "status sts stat sta state run running proof onoff betrieb marche etat "
    "betriebsmeldung",
    "analog": "position pos posn percent pct open opening stellung ouverture",
    "speed": "speed spd rpm hz frequency freq drehzahl vitesse vit",
    "drive": "vfd vsd inverter drive",
    "mode": "mode",
    "st": "st",  # A motor's status, but elsewhere a space temperature or a street.
    "trigger": "trigger",
    "effective": "effective effect eff active act actual",
    "limit": "min max minimum maximum low high lo hi",
    "aside": "alarm alm alrm alarme fault fail failure trip storung stoerung defaut warning limit "
    "lim lmt lockout cutout threshold deadband dband offset bias adjust adj adjustment shift "
    "reset override ovrd ovr priority request requests req rqst loopout pid gain integral "
    "proportional timer tmr time runtime hours hrs delay duration error deviation delta "
    "difference diff rise smoke smk fire freeze frost freezestat maintenance calibration "
    "coefficient coeff factor heatcool changeover design nominal rated capacity curve index "
    "fraction ratio cost price balance groundtruth test starts hysteresis band span predicted "
    "transfer warmup cooldown dial betriebsstunden stormeldung stoermeldung reparaturschalter",
    "loop": "loop lp",
    "schedule": "schedule sched sch",
    "filler": "value val pv presentvalue present sensor sens snsr reading trend log points point "
    "data avg average mean total tot ai ao av bi bo bv mv di do te tt of the de du la des "
    "istwert ist mesure unit system sys indicator relative rel raw input local common site hvac "
    "node nvo nvi",
}

_EQUIPMENT = {
    "air_handler": "ahu ah rtu mau mua doas erv hrv oau acu ac airhandler airhandling "
    "airhandlingunit rooftop rooftopunit rlt cta luftungsanlage",
    "box": "vav vavs cav fpb fpvav fptu pfp sfp tu atu vma tec vvt dd box terminal terminalunit "
    "vvs vsr",
    "box heating": "rhc",
    "fan_coil": "fcu fc fancoil fancoilunit crac crah wshp hp heatpump ptac vrf idu uv "
    "ventiloconvecteur",
    "fan_coil heating": "cuh uh unitheater",
    "plant water": "plant",
    "plant water cooling": "chiller chillers ch chlr chl evaporator evap kaltemaschine",
    "plant water heating": "boiler boilers blr boi hx hex heatexchanger kessel chaudiere",
    "plant water condenser tower": "ct tower coolingtower",
    "meter": "meter meters mtr submeter zahler zaehler compteur",
}

_CODES = {
    "outdoor air humidity": "oah oarh orh",
    "outdoor air moisture": "oae oadp oawb",
    "outdoor air damper": "oad moad",
    "outdoor air flow": "oaf",
    "supply air cooling temp": "cdt",
    "supply air heating temp": "hdt",
    "outdoor air temp": "oat osat toa aussenfuhler aussenfuehler",
    "supply air temp": "sat dat tsu",
    "supply air humidity": "sah dah",
    "supply air pressure": "sap dap",
    "duct air pressure static": "dsp ssp sdsp",
    "supply fan drive": "svf svfd",
    "return fan drive": "rvf rvfd",
    "leaving air temp": "lat",
    "return air temp": "rat",
    "return air humidity": "rah",
    "return air damper rad": "rad",
    "mixed air temp": "mat",
    "mixed air damper": "mad",
    "exhaust air temp": "eat",
    "exhaust air damper": "ead",
    "building pressure": "bsp",
    "damper analog": "dpos",
    "zone temp": "zt znt zat rt rmt art raumfuhler raumfuehler",
    "zone humidity": "zh znh zrh",
    "heating setpoint": "hsp",
    "cooling setpoint": "csp",
    "heating valve": "hcv hv hwv phv rhv hvp rvp hvlv",
    "cooling valve": "ccv chwv cvp cwv cvlv",
    "supply water temp": "swt",
    "return water temp": "rwt",
    "leaving water temp": "lwt",
    "entering water temp": "ewt",
    "supply water cooling": "chws pchws schws",
    "return water cooling": "chwr pchwr schwr",
    "supply water heating": "hws hhws phws shws",
    "return water heating": "hwr hhwr phwr shwr",
    "supply water cooling temp": "chwst chst",
    "supply water heating temp": "hwst hhwst",
    "return water cooling temp": "chwrt chrt",
    "return water heating temp": "hwrt hhwrt",
    "return water cw temp": "cwrt",
    "supply water cw": "cws",
    "return water cw": "cwr",
    "leaving water cooling temp": "lchwt",
    "entering water cooling temp": "echwt",
}

# Plain words that would otherwise be split into codes.
_PLAIN = {"": "text boat coat goat float throat seat format date that chat east west north south"}

# A letter means something only at the end of a name or code, or beside a word that does.
LETTERS: Mapping[str, tuple[str, ...]] = {
    "t": ("temp",),
    "h": ("humidity",),
    "p": ("pressure",),
    "f": ("flow",),
    "q": ("co2",),
    "a": ("aside",),
    "v": ("valve", "letter"),
    "o": ("command", "analog"),
    "c": ("command",),
    "s": ("feedback", "state"),
}
# Short words that mean something only beside a certain subject: (ideas, subjects, spellings).
_OF_A_STREAM = "temp humidity pressure flow damper"
_IN_COMPANY = (
    ("outdoor air", _OF_A_STREAM, "au an"),
    ("supply air", _OF_A_STREAM, "zu"),
    ("return air", _OF_A_STREAM, "ab rep"),
    ("mixed air", "temp", "mel"),
    ("supply water", "temp", "dep"),
    ("setpoint", "temp ambient pressure", "cons"),
    ("setpoint", "air zone", "sw"),
    ("heating", "valve", "ec ve ne hcl"),
    ("cooling", "valve", "eg ccl"),
    ("feedback state", "fan pump", "bm on ein"),
)
IN_COMPANY: Mapping[str, tuple[tuple[str, ...], frozenset[str]]] = {
    spelling: (tuple(ideas.split()), frozenset(subjects.split()))
    for ideas, subjects, spellings in _IN_COMPANY
    for spelling in spellings.split()
}
# What a letter stands for before a number, as in `P-1` on a drawing.
DRAWING_LETTERS: Mapping[str, tuple[str, ...]] = {
    "p": ("pump",),
    "e": ("exhaust", "fan"),
    "r": ("zone",),
    "z": ("zone",),
}


def _by_spelling(*tables: Mapping[str, str]) -> dict[str, tuple[str, ...]]:
    return {
        spelling: tuple(ideas.split())
        for table in tables
        for ideas, spellings in table.items()
        for spelling in spellings.split()
    }


WORDS: Mapping[str, tuple[str, ...]] = _by_spelling(
    _QUANTITIES, _PLACES, _DEVICES, _FUNCTIONS, _EQUIPMENT, _CODES, _PLAIN
)

_UNITS = {
    "temp": "°c °f c f degc degf ºc ºf celsius fahrenheit ℃ ℉ k",
    "humidity": "%rh rh% %rf",
    "moisture": "g/kg kgwater/kgdryair kj/kg btu/lb",
    "pressure": "pa inh2o in/wc inwc in.w.c. inwg",
    "pressure strong": "kpa bar psi psig psia",
    "pressure barometric": "hpa mbar inhg mmhg",
    "flow air": "cfm",
    "flow water": "gpm gph l/min l/h lb/h lb/hr klb/h",
    "flow": "l/s m3/h m3/s m3/min kg/s kg/h cfh",
    "co2": "ppm",
    "power": "w kw mw gw btu/h btu/hr kbtu/h kbtu/hr mbh",
    "energy": "wh kwh mwh gwh j kj mj gj btu kbtu mmbtu therm therms",
    "percent": "%",
    "speed": "hz rpm",
    "sky": "w/m2 mph km/h knots mm/h",
    "unrelated": "v kv mv a ma volts amps va kva mva var kvar mvar varh kvarh kvah tons lx lux fc "
    "db dba ppb µg/m3 gal kgal m3 l ft3 ccf",
    "aside": "s min h hr deltac δ°f δ°c $ € eur usd",
}
UNITS: Mapping[str, tuple[str, ...]] = _by_spelling(_UNITS)
