"""From a log to a cube of periods × slots × sensors that is ready for analysis."""

from analytics.periods.folding import DAY, WEEK, Folded, fold
from analytics.periods.preparation import Prepared, Scaling, prepare
from analytics.periods.rhythm import PeriodSuggestion, suggest_period
from analytics.periods.selection import LeftOutPeriod, LeftOutSensor

__all__ = [
    "DAY",
    "WEEK",
    "Folded",
    "LeftOutPeriod",
    "LeftOutSensor",
    "PeriodSuggestion",
    "Prepared",
    "Scaling",
    "fold",
    "prepare",
    "suggest_period",
]
