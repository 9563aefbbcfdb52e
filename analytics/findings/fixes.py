"""Compare the days after a repair with what the fault would have made of them."""

from dataclasses import dataclass
from datetime import date

import numpy as np
from scipy import optimize, special

from analytics.arrays import Floats, Ints, Mask
from analytics.errors import AnalysisError
from analytics.findings.energy import kwh_per_hour
from analytics.findings.results import Assessment, Schedule, Weekdays
from analytics.periods import DAY

CONFIDENCE = 0.9  # as is usual in measurement and verification
FEWEST_DAYS_BEFORE = 5  # a working week
FEWEST_DAYS_AFTER = 3
DAYS_FOR_DETAIL = 28  # four of each weekday: enough for their own levels, and a bend in the weather
DAYS_FOR_WEATHER = 10
LEAST_COVERAGE = 0.75  # of a day's slots
WEATHER_REACH = 0.25  # of the fault's range of outdoor temperatures, on either side of it
SEASON_DAYS = 28  # after the fix, which are taken to be of the fault's season
SEASON_REACH = 0.1  # of the fault's size: so much of a later day's saving may be the season's
CORRELATIONS = np.linspace(0, 0.9, 19)  # from one day to the next
_HOLIDAY = 7  # a kind of day after the weekdays


@dataclass(frozen=True)
class Estimate:
    """`low` to `high` holds the true value with the probability `CONFIDENCE`."""

    value: float
    low: float
    high: float

    def times(self, factor: float) -> "Estimate":
        return Estimate(self.value * factor, self.low * factor, self.high * factor)


@dataclass(frozen=True)
class Comparison:
    """Means over the fault's hours, in the sensor's unit.

    Attributes:
        drop: what the fault would have read on the days after, less what was read.
        avoided_kwh: the same summed over those days; None unless the sensor is a meter.
        by_weather: whether the outdoor temperature was allowed for.
        days_unlike: days after that were left out, for another weather, season or day type.
    """

    before: float
    after: float
    days_before: int
    days_after: int
    drop: Estimate
    avoided_kwh: Estimate | None
    by_weather: bool
    days_unlike: int


def hours_of(assessment: Assessment, schedule: Schedule) -> tuple[Mask, Mask]:
    """The (days,) and the (slots,) that a schedule takes in."""
    starts = np.arange(assessment.seen.shape[1]) * assessment.slot_seconds
    from_start, until_end = starts + assessment.slot_seconds > schedule.start, starts < schedule.end
    slots = from_start & until_end if schedule.start < schedule.end else from_start | until_end
    if schedule.weekdays is Weekdays.ALL:
        return np.ones(len(assessment.dates), dtype=bool), slots
    return assessment.off == (schedule.weekdays is Weekdays.OFF), slots


def compare(
    assessment: Assessment,
    sensor: int,
    faulty: tuple[date, date],
    after: tuple[date, date],
    schedule: Schedule = Schedule(Weekdays.ALL, 0, DAY),  # noqa: B008 (it is frozen)
    outdoor: Floats | None = None,
    unsound: Mask | None = None,
) -> Comparison:
    """Fit the `faulty` days, and predict those `after`. Both spans include their last day.

    Args:
        outdoor: (days,) mean outdoor temperatures, NaN where unknown.
        unsound: (days,) those with a data problem, which are used on neither side.
    """
    usable, slots = hours_of(assessment, schedule)
    readings = assessment.seen[:, slots, sensor].astype(np.float64)
    usable &= np.isfinite(readings).mean(axis=1) >= LEAST_COVERAGE
    if unsound is not None:
        usable &= ~unsound
    fitted, later = (usable & _within(assessment, span) for span in (faulty, after))
    _require(fitted, FEWEST_DAYS_BEFORE, "during the fault")
    _require(later, FEWEST_DAYS_AFTER, "after the fix")
    if outdoor is not None and not _tells_the_weather(outdoor[fitted], outdoor[later]):
        outdoor = None
    if outdoor is not None:
        fitted &= np.isfinite(outdoor)
    kinds = _kinds_of_day(assessment, fitted)
    alike = later & np.isin(kinds, kinds[fitted])
    if outdoor is not None:
        alike &= _in_reach(outdoor, fitted)
    elif alike.any():
        usual = assessment.expected[:, slots, sensor].mean(axis=1, dtype=np.float64)
        alike &= _same_season(assessment, usual, alike, float(np.nanmean(readings[fitted])))
    _require(alike, FEWEST_DAYS_AFTER, "after the fix, like the fault's in weather and day type")

    means = np.full(len(kinds), np.nan)
    for days in (fitted, alike):
        means[days] = _daily_means(readings[days], assessment.off[days])
    terms, numbers = _terms(kinds, outdoor, fitted), assessment.dates.astype(np.int64)
    total = predict_total(
        terms[fitted], means[fitted], numbers[fitted], terms[alike], numbers[alike]
    )
    read = float(means[alike].sum())
    drop = Estimate(total.value - read, total.low - read, total.high - read)
    rate = kwh_per_hour(assessment.channels[sensor].unit, assessment.step_seconds)
    hours = int(slots.sum()) * assessment.slot_seconds / 3600
    return Comparison(
        before=float(means[fitted].mean()),
        after=float(means[alike].mean()),
        days_before=int(fitted.sum()),
        days_after=int(alike.sum()),
        drop=drop.times(1 / int(alike.sum())),
        avoided_kwh=None if rate is None else drop.times(rate * hours),
        by_weather=outdoor is not None,
        days_unlike=int((later & ~alike).sum()),
    )


def predict_total(
    terms: Floats, values: Floats, days: Ints, later_terms: Floats, later_days: Ints
) -> Estimate:
    """The sum over `later_days` of a linear model whose errors carry over from day to day.

    A few weeks tell little of how strongly they do, and plugging in one estimate makes the
    interval too narrow. So each of `CORRELATIONS` counts by its restricted likelihood.
    """
    summed, freedom = later_terms.sum(axis=0), len(values) - terms.shape[1]
    least_error = (1e-9 * max(float(np.abs(values).max()), 1e-9)) ** 2  # a stuck point has none
    lags = np.bincount(np.abs(later_days[:, None] - later_days).ravel())
    fits = []
    for correlation in CORRELATIONS:
        carried = correlation ** np.diff(days)[:, None]
        both, fresh = np.column_stack([terms, values]), np.sqrt(1 - carried**2)
        white = np.vstack([both[:1], (both[1:] - carried * both[:-1]) / fresh])
        x, y = white[:, :-1], white[:, -1]
        inverse = np.linalg.inv(x.T @ x)
        slopes = inverse @ x.T @ y
        variance = max(float(np.sum((y - x @ slopes) ** 2)) / freedom, least_error)
        fit = np.linalg.slogdet(inverse)[1] - freedom * np.log(variance) - 2 * np.log(fresh).sum()
        own_noise = lags @ correlation ** np.arange(len(lags))
        scale = np.sqrt(variance * (own_noise + summed @ inverse @ summed))
        fits.append((fit / 2, summed @ slopes, scale))
    likelihoods, centers, scales = np.array(fits).T
    weights = special.softmax(likelihoods)

    def quantile(share: float) -> float:
        def excess(total: float) -> float:
            return float(weights @ special.stdtr(freedom, (total - centers) / scales)) - share

        reach = 100 * scales.max()
        return float(optimize.brentq(excess, centers.min() - reach, centers.max() + reach))

    return Estimate(*map(quantile, (0.5, (1 - CONFIDENCE) / 2, (1 + CONFIDENCE) / 2)))


def _within(assessment: Assessment, span: tuple[date, date]) -> Mask:
    first, last = np.array(span, dtype="datetime64[D]")
    return np.asarray((assessment.dates >= first) & (assessment.dates <= last))


def _require(days: Mask, fewest: int, which: str) -> None:
    if days.sum() < fewest:
        raise AnalysisError(
            f"Comparing takes {fewest} days with sound readings {which}; the log has {days.sum()}."
        )


def _tells_the_weather(during: Floats, later: Floats) -> bool:
    known = np.unique(during[np.isfinite(during)])
    return len(known) >= DAYS_FOR_WEATHER and bool(np.isfinite(later).mean() >= 0.5)


def _kinds_of_day(assessment: Assessment, fitted: Mask) -> Ints:
    """Working day or day off; after a long fault the weekday, with a holiday as a Sunday."""
    if fitted.sum() < DAYS_FOR_DETAIL:
        return assessment.off.astype(np.int64)
    weekdays = (assessment.dates - np.datetime64("1970-01-05")).astype(np.int64) % 7
    usually_off = np.bincount(weekdays, assessment.off, 7) > np.bincount(weekdays, minlength=7) / 2
    holiday = np.flatnonzero(usually_off)[-1] if usually_off.any() else _HOLIDAY
    return np.where(assessment.off & ~usually_off[weekdays], holiday, weekdays)


def _same_season(assessment: Assessment, usual: Floats, later: Mask, faulty_mean: float) -> Mask:
    """With no weather to go by, the season has changed once `usual` (days,) leaves its range."""
    early = later & (assessment.dates < assessment.dates[later][0] + SEASON_DAYS)
    margin = SEASON_REACH * abs(faulty_mean - usual[early].mean())
    same = early.copy()
    for kind in (assessment.off, ~assessment.off):
        if len(seen := usual[early & kind]):
            same |= kind & (usual >= seen.min() - margin) & (usual <= seen.max() + margin)
    return np.asarray(same)


def _in_reach(outdoor: Floats, fitted: Mask) -> Mask:
    low, high = outdoor[fitted].min(), outdoor[fitted].max()
    margin = WEATHER_REACH * (high - low)
    return np.asarray((outdoor >= low - margin) & (outdoor <= high + margin))


def _daily_means(readings: Floats, off: Mask) -> Floats:
    """A gap takes the mean of its time of day, so that a lost night does not raise the day."""
    whole = readings.copy()
    for days in (off, ~off):
        if days.any():
            known = np.ma.masked_invalid(readings[days])
            whole[days] = np.where(known.mask, known.mean(axis=0).filled(known.mean()), known)
    return np.asarray(whole.mean(axis=1))


def _terms(kinds: Ints, outdoor: Floats | None, fitted: Mask) -> Floats:
    """(days, terms): a level for each kind of day, and the slopes on the outdoor temperature."""
    terms: Floats = (kinds[:, None] == np.unique(kinds[fitted])).astype(np.float64)
    if outdoor is None:
        return terms
    warmth = (outdoor - np.median(outdoor[fitted])) / outdoor[fitted].std()
    for slope in (warmth, np.maximum(warmth, 0))[: 1 + int(fitted.sum() >= DAYS_FOR_DETAIL)]:
        wider = np.column_stack([terms, slope])
        if np.linalg.matrix_rank(wider[fitted]) == wider.shape[1]:
            terms = wider
    return terms
