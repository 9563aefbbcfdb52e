"""Roles from names alone. The names follow the habits of several vendors and languages."""

import pytest

from analytics.points import BRICK_CLASSES, Place, Role, Service, Signal, identify

NAMES = {
    "outdoor_air_temp": "T_out; OAT; OA-T; oat; OATEMP; SITEOAT; OutsideAirTemp; OSA Temp; "
    "Environment:Site Outdoor Air Drybulb Temperature; Weather/Temperature; Außentemperatur; "
    "Température extérieure; T_ext; AHU-2.OA_TEMP; Chilled Water Plant OSA Temperature; "
    "airTemperature outside; Outdoor Temp (roof); OutTemp; Outside Air (F)",
    "outdoor_humidity": "OAH037; Outdoor humidity; RH_out; OA-RH; Aussenfeuchte; Weather.RelHum",
    "outdoor_weather": "OAE037; Windspeed; wind_direction; Solar radiation; Outdoor dew point; "
    "OA Wet Bulb; Barometric pressure; Rainfall; Visibility; Globalstrahlung; precipDepth1HR; "
    "Windgeschwindigkeit; seaLvlPressure; cloudCoverage; Vitesse du vent",
    "calendar": "vacation; Holiday; is_holiday; school day; Feiertag",
    "supply_air_temp": "AHU1_SAT; RTU_11_DA_T; Discharge Air Temp; dat; SA_TEMP; AH02DAT; "
    "VAV-3.DischTemp; ahu_1/supply_air/temperature; RLT01 Zulufttemperatur; FCU-2 LAT; "
    "CTA1 Température soufflage; Supply Air Temp AHU 4; AHU3 SupAirTmp; AHU1_TE2_SAT; "
    "RTU2 Cold Deck Temp; VAV12 Leaving Air Temp; AHU 1 T supply; RLT1_T_ZUL",
    "supply_air_temp_setpoint": "AHU1_SAT_SP; DAT-SP; SA_TEMPSPT; AHU-1 Disch Air Setpoint; "
    "AHU1.SATSP; Sollwert Zulufttemperatur; AHU1 EffDAT-SP",
    "return_air_temp": "AHU1.RAT; RA-T; ReturnAirTemp; Ablufttemperatur; Température reprise; "
    "AHU1 Return Air",
    "mixed_air_temp": "MA_TEMP; AHU1MAT; Mixed Air Temperature; Mischlufttemperatur",
    "zone_temp": "VAV-1_ZN-T; Zone 3 dry bulb; SpaceTemp; Room 101 Temp; RM204.RT; "
    "Raumtemperatur; Température ambiante bureau 3; NAE-2/N2-1.VMA112.ZN-T; nvoSpaceTemp; "
    "ZONE ONE:Zone Mean Air Temperature; TEC12:CTL TEMP; FCU_07_RoomTemp; Temp Room 12; "
    "High Bay Zone Temp; sensor.living_room_temperature; Test Lab 2 Space Temp",
    "zone_temp_setpoint": "VAV-1_ACTCLGSP; VAV2.EFFHTG-SP; Occupied Cool Setpoint; ZNT-SP; "
    "TEC12:CTL STPT; TEC12:DAY CLG STPT; Raumsollwert; Consigne ambiance; RM_HTG_SPT; "
    "Zone Thermostat Heating Setpoint Temperature; VAV4 UnoccHeatSp; FCU3 Setpoint",
    "duct_pressure": "AHU1 DA-P; Duct Static; SA_SP_AHU1 static; AHU1_DSP; Zuluftdruck; "
    "AHU-1 Supply Static Pressure; AHU2 Duct SP; CTA2 Pression soufflage",
    "duct_pressure_setpoint": "AHU1 DAP-SP; duct_static_setpoint; AHU1_DSP_SP; SA_SPSPT",
    "airflow": "VAV-3-SUPFLOW; SA_CFM; VAV1 SA-F; TEC12:AIR VOLUME; Outdoor air flow; "
    "VAV 7 Flow; AHU1.RACFM; Volumenstrom Zuluft; Débit soufflage; VAV9 BoxFlow",
    "airflow_setpoint": "VAV-3-SUPFLOSP; VAV1 SAFLOW-SP; TEC12:FLOW STPT; VAV2 Desired Airflow",
    "outdoor_damper": "Outdoor damper; OA_DMPR; AHU1.OAD; RTU_11_MAD_O; economizer_sig; "
    "Aussenluftklappe; Registre air neuf; AHU1 Min OA Damper Cmd; AHU3 DPR-O",
    "zone_damper": "VAV5 Air Valve Position; "
    "VAV-3_DPR-O; TEC12:DMPR POS; TEC12:DMPR COMD; VAV 4 Damper Position",
    "heating_valve": "AHU1.HCV; VAV1_HTG-O; VAV2 RH Valve; HW_VLV; heating_sig; AHU1_PH-O; "
    "Heizventil; Vanne chaud; VAV1 Reheat Cmd; VAV-1_RAD-O; CUH2.V; VAV3 RH-O; "
    "AHU1 Hot Water Valve Position; AHU2/Preheat Coil/Valve",
    "cooling_valve": "AHU1.CCV; CHWC_VLV; cooling_sig; AHU1 CLG-O; Kühlventil; Vanne froid; "
    "FCU_CVLV; FCU2 Chilled Water Valve; AHU1 CHW Vlv Fbk",
    "valve": "EV.RM102.V; TEC12:VLV1 POS",
    "fan_speed": "RTU_11_SF_O; SF_SPD; supply_vfd_speed; AHU1 RF VFD Hz; "
    "Drehzahl Zuluftventilator; EF-2 Speed; ahu1/supply_fan/speed; CT-1 Fan Speed",
    "fan_status": "RTU_11_SF_S; SF-C; AHU fan status; EF-1 S/S; Supply Fan Run; AHU1_SF1_STS; "
    "Lüfter Betrieb; Marche ventilateur; AHU2 Fan Enable; SF_ST",
    "pump_speed": "HWP2.SPD; CHW Pump 1 VFD Speed",
    "pump_status": "Snow melt pump status; "
    "HWP-1 Status; CHWP2_SS; P-3 Status; Pumpe Betrieb; Chilled Water Pump Run",
    "stage_status": "RTU1 Compressor 1 Status; RTU2_CLG_STG1; RTU3 Heat Stage 2; DX1_CMD",
    "occupancy": "Occupancy Mode Indicator; VAV-1_OCC-O; VAV-10-0CC-O; SYS_OCC; Präsenz; "
    "Room 4 PIR; occupant_count",
    "co2": "AH1.CO2; ZN-Q; ZoneCO2; RACO2; Lobby CO₂; co2_ppm",
    "co2_setpoint": "AHU1 CO2 Setpoint",
    "humidity": "RTU_11_RA_H; ZN-H; Room RH; Raumfeuchte; Supply air relative humidity",
    "supply_water_temp": "HX2.HWST; CHWST; CH1.LCHWT; Hot Water Supply Temp; Vorlauftemperatur; "
    "Chiller water out temp; T_out of boiler 2; CHWS-T; Boiler 1 Flow Temp; Température départ",
    "supply_water_temp_setpoint": "HX2.HWSTSP; CHW Supply Temp Setpoint",
    "return_water_temp": "HX2.HWRT; CHWR-T; Chiller 1 Entering Water Temp; Rücklauftemperatur",
    "power": "Outdoor lighting kW; Outdoor unit power; eload; Fan Power; Wirkleistung; "
    "Solar power; Wind turbine power; Main Meter Demand; Puissance active",
    "energy": "Building kWh; plug_load_energy; Stromverbrauch; Electricity:Facility",
    "other": "Supply air dew point; AHU1 SAT High Limit; SF_ALM; VAV1 Max Flow; CLG LOOPOUT; "
    "Return Damper; AHU1 EAD; CHW GPM; Condenser Water Supply Temp; Building Static; "
    "Filter DP; Power Factor; Phase A Current; OAT Lockout; VAV1 Cooling Requests; "
    "Zone Temp Setpoint Adjust; Outdoor coil temp; DHW Supply Temp; Fan Runtime; "
    "Economizer OAT Setpoint; CHW Bypass Valve; VAV1 CMAXFLO; Compressor Discharge Temp; "
    "AHU1 Preheat Discharge Temp; Lighting load %; SF-A; "
    "Compressor Discharge Pressure; Outdoor unit temp",
    None: "HUFL; rv1; Value; Seattle; format; Sensor 12; BOAT; Temp; Outlet temp; Phase1.V; "
    "Window; Saturday; Date; SATURDAY; OATMEAL; EXTREME TEMP; COMPUTER; CONSTRAIN; OVERHEAD",
}
CASES = [(name, role) for role, names in NAMES.items() for name in names.split("; ")]
WEATHER = ("outdoor_air_temp", "outdoor_humidity", "outdoor_weather")


@pytest.mark.parametrize(("name", "role"), CASES)
def test_a_name_alone(name, role):
    (point,) = identify([name])
    assert point.role == role
    assert point.is_weather == (role in WEATHER)


@pytest.mark.parametrize(
    ("name", "unit", "role"),
    [
        ("Lobby lighting", "kW", "power"),
        ("Hall - Steam", "kBTU", "energy"),
        ("Hall - Water", "gal", "other"),
        ("AHU1 Supply", "°F", "supply_air_temp"),
        ("AHU1 Supply", "cfm", "airflow"),
        ("AHU1 Supply SP", "°F", "supply_air_temp_setpoint"),
        ("AHU1 Supply SP", "in/wc", "duct_pressure"),
        ("AHU1 Supply Fan", "%", "fan_speed"),
        ("AHU1 Flow", "gpm", "other"),
        ("VAV1 RH", "%RH", "humidity"),
        ("RM1.V", "V", "other"),
        ("Press", "mmHg", "outdoor_weather"),
        ("Zone temperature above range", "hr", "other"),
    ],
)
def test_the_unit_completes_a_name(name, unit, role):
    assert identify([name], [unit])[0].role == role


def test_the_finer_distinctions():
    heating, unoccupied, chilled, command, status = identify(
        ["VAV1 HTG-SP", "VAV1 Unocc Clg Setpoint", "CHWST", "AHU1 RF-C", "AHU1 SF-S"]
    )
    assert (heating.service, heating.unoccupied) == (Service.HEATING, False)
    assert (unoccupied.service, unoccupied.unoccupied) == (Service.COOLING, True)
    assert chilled.service == Service.COOLING
    assert (command.signal, command.place) == (Signal.COMMAND, Place.RETURN)
    assert (status.signal, status.place) == (Signal.FEEDBACK, Place.SUPPLY)


def test_dry_bulb_and_dew_point_are_weather_only_beside_weather():
    names = ["dry_bulb_temp", "Tdewpoint"]
    assert not any(point.is_weather for point in identify(names))
    assert all(point.is_weather for point in identify([*names, "wind_speed"]))


def test_a_bare_temperature_beside_a_rooms_points_is_the_rooms():
    assert identify(["Temperature", "CO2", "Occupancy"])[0].role == Role.ZONE_TEMP


def test_a_damper_is_read_by_the_points_beside_it():
    points = identify(["X1_DPR", "X1_MAT", "X1_RAT", "Y1_DPR", "Y1_ZNT", "Y1_CFM"])
    assert (points[0].role, points[3].role) == (Role.OUTDOOR_DAMPER, Role.ZONE_DAMPER)


def test_a_fixed_width_code_with_s_for_t_is_the_setpoint():
    assert identify(["LIBA2R110__SAT", "LIBA2R110__SAS"])[1].role == Role.SUPPLY_AIR_TEMP_SETPOINT


def test_a_clear_name_is_surer_than_a_guess():
    clear, guess, unknown = identify(["AHU1 Outdoor Air Damper", "AHU1 Damper", "AHU1 XQ"])
    assert 1 > clear.confidence > guess.confidence > unknown.confidence == 0


@pytest.mark.parametrize(
    ("name", "role"),
    [
        ("RLT01_ZU_Temp", Role.SUPPLY_AIR_TEMP),
        ("RLT01_ZUL_T_SW", Role.SUPPLY_AIR_TEMP_SETPOINT),
        ("HWL_SW_TEMP", Role.SUPPLY_WATER_TEMP),
        ("CTA1_CONS_T_SOUF", Role.SUPPLY_AIR_TEMP_SETPOINT),
        ("Meter 1 kWh cons", Role.ENERGY),
        ("CTA1_Vanne_EG", Role.COOLING_VALVE),
        ("HK1_Pumpe_BM", Role.PUMP_STATUS),
        ("Lab_AB", None),
    ],
)
def test_a_short_word_is_read_by_the_subject_beside_it(name, role):
    assert identify([name])[0].role == role


def test_every_role_has_a_brick_class():
    assert set(BRICK_CLASSES) == set(Role)
