"""Simulated weather for an inland town at 39° north, on the order of St. Louis."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats, Times

LATITUDE = np.radians(38.6)
HOURS_BEHIND_UTC = 6.0


@dataclass(frozen=True, eq=False)
class Weather:
    """One value a row. `facades` holds the sun on a wall facing north, east, south and west."""

    temperature: Floats  # °C
    dew_point: Floats  # °C
    wind: Floats  # m/s
    sun: Floats  # W/m² on the ground
    facades: dict[str, Floats]  # W/m²


def lagged(series: Floats, rows: float) -> Floats:
    """The response of a first-order lag with a time constant of `rows`."""
    kernel = np.exp(-np.arange(int(8 * rows) + 1) / rows)
    padded = np.pad(series, (len(kernel) - 1, 0), mode="reflect")
    size = 1 << len(padded).bit_length()
    spectrum = np.fft.rfft(padded, size) * np.fft.rfft(kernel / kernel.sum(), size)
    return np.fft.irfft(spectrum, size)[len(kernel) - 1 : len(padded)]


def wander(rng: np.random.Generator, count: int, rows: float) -> Floats:
    """Smooth noise of unit variance that forgets its past in about `rows` rows."""
    run_in = int(8 * rows)
    series = lagged(lagged(rng.standard_normal(count + run_in), rows), rows / 4)[run_in:]
    return np.asarray((series - series.mean()) / series.std())


def vapor_pressure(celsius: Floats) -> Floats:
    """Of saturated air, in hPa, by the Magnus formula."""
    return 6.112 * np.exp(17.62 * celsius / (243.12 + celsius))


def simulate_weather(rng: np.random.Generator, instants: Times, step_seconds: int) -> Weather:
    """Seasons, passing fronts, clouds and the sun's path at the UTC times `instants`."""
    count, hour = len(instants), 3600 / step_seconds
    since_new_year = (instants - instants.astype("datetime64[Y]")) / np.timedelta64(1, "D")
    day = since_new_year - HOURS_BEHIND_UTC / 24
    winter = np.cos(2 * np.pi * (day - 18) / 365)

    front = wander(rng, count, 45 * hour)
    cloudiness = 2.2 * wander(rng, count, 14 * hour) + 0.7 * wander(rng, count, 0.8 * hour)
    cloud = 1 / (1 + np.exp(0.2 - cloudiness - 0.5 * winter))
    sun, facades = _sunshine(day, cloud)

    warming = lagged(sun, 3 * hour)
    temperature = (
        13.0
        - 11.5 * winter
        + (3.4 + 1.2 * winter) * front
        + 0.012 * (warming - lagged(sun, 48 * hour))
        + 1.5 * np.cos(2 * np.pi * (day - 15 / 24))
        + 0.3 * wander(rng, count, hour)
    )
    dryness = 8.5 - 5 * lagged(cloud, 6 * hour) + 1.5 * wander(rng, count, 20 * hour)
    # Air nears saturation on cool nights, but a soft limit keeps it from sitting there.
    shortfall = temperature - lagged(temperature, 10 * hour) + dryness
    dew_point = temperature - 1.5 * np.logaddexp(0, shortfall / 1.5)
    gusts = 0.4 * wander(rng, count, 10 * hour) + 0.15 * wander(rng, count, 0.4 * hour)
    wind = (2.8 + 0.5 * winter + warming / 400) * np.exp(gusts)
    return Weather(temperature, dew_point, wind, sun, facades)


def _sunshine(day: Floats, cloud: Floats) -> tuple[Floats, dict[str, Floats]]:
    declination = np.radians(-23.44) * np.cos(2 * np.pi * (day + 10) / 365)
    angle = 2 * np.pi * (day % 1 - 0.5)
    toward_noon = np.cos(declination) * np.cos(angle)
    up = np.sin(LATITUDE) * np.sin(declination) + np.cos(LATITUDE) * toward_noon
    south = np.sin(LATITUDE) * toward_noon - np.cos(LATITUDE) * np.sin(declination)
    west = np.cos(declination) * np.sin(angle)
    height = np.maximum(up, 0)
    beam = 1050 * np.exp(-0.18 / np.maximum(up, 1e-3)) * (1 - cloud**1.5)
    diffuse = height * (110 + 130 * cloud)
    ground = beam * height + diffuse
    facing = {"north": -south, "east": -west, "south": south, "west": west}
    sky_and_ground = 0.5 * diffuse + 0.1 * ground
    return ground, {side: beam * np.maximum(c, 0) + sky_and_ground for side, c in facing.items()}
