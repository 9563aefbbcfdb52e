"""What a daily level follows when all is well: the weekday, the weather and the calendar."""

import numpy as np

from analytics.arrays import Floats, Mask
from analytics.findings.days import weekdays
from analytics.findings.lasting.search import FREE
from analytics.findings.robust import mean_present
from analytics.findings.scene import Scene
from analytics.points import Role

WEAK = 0.02  # the ridge of a weather slope, which only matters where the days are few
DAYS_A_SLOPE = 8  # the days needed for each cause beyond the kinds of day
MOST_WEATHER = 3  # leading components of the weather other than its temperature
KNOTS = (
    0.5,
    0.2,
    0.8,
    0.06,
    0.94,
)  # quantiles of the outdoor temperature at which a slope may change


def daily_temperature(scene: Scene) -> Floats | None:
    """(days,): the outdoor temperature in standard deviations, with its gaps bridged."""
    weather = _daily(scene, scene.weather & scene.of_role(Role.OUTDOOR_AIR_TEMP))
    return np.asarray(np.median(weather, axis=1)) if weather.size else None


def daily_causes(scene: Scene, with_weather: bool) -> tuple[Floats, Floats]:
    """(days, causes) and their ridges. A short log gets only the first few."""
    off, count = scene.off, len(scene.dates)
    kinds = [~off, off]
    if count >= 3 * 7:
        kinds += [weekdays(scene.dates) == day for day in range(7)]
    flags = _daily(scene, scene.calendar).T
    kinds += [flag * kind for flag in flags for kind in (off, ~off)]
    slopes = []
    if with_weather:
        others = _daily(scene, scene.weather & ~scene.of_role(Role.OUTDOOR_AIR_TEMP))
        leading = np.linalg.svd(others, full_matrices=False)[0][:, :MOST_WEATHER] * count**0.5
        slopes = list(leading.T)
        if (outdoor := daily_temperature(scene)) is not None:
            bends = [np.maximum(outdoor - knot, 0) for knot in np.quantile(outdoor, KNOTS)]
            before = np.append(outdoor[0], outdoor[:-1])
            slopes = [
                outdoor,
                outdoor * off,
                *slopes[:1],
                before,
                *bends[:3],
                *slopes[1:],
                *bends[3:],
            ]
            slopes += [bends[0] * off, *(outdoor * flag for flag in flags)]
    slopes = slopes[: count // DAYS_A_SLOPE]
    ridge = np.array([FREE] * 2 + [WEAK / 20] * (len(kinds) - 2) + [WEAK] * len(slopes))
    return np.column_stack([*kinds, *slopes]).astype(np.float64), ridge


def _daily(scene: Scene, sensors: Mask) -> Floats:
    """(days, sensors): standardized daily means of those that have readings on most days."""
    hourly = np.clip(scene.hourly[:, :, sensors], *(limit[sensors] for limit in scene.limits))
    days, columns = np.arange(len(hourly)), []
    for means in mean_present(hourly, axis=1).T.astype(np.float64):
        known = ~np.isnan(means)
        if known.mean() > 0.5 and means[known].std() > 1e-6:
            bridged = np.interp(days, days[known], means[known])
            columns.append((bridged - bridged.mean()) / bridged.std())
    return np.array(columns).reshape(-1, len(days)).T
