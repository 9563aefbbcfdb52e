"""What is usual among a set of periods, and how far each one lies from it."""

from analytics.nominal.band import SensorComparison, compare_with_band
from analytics.nominal.behavior import Nominal, nominal_behavior
from analytics.nominal.modes import find_modes

__all__ = ["Nominal", "SensorComparison", "compare_with_band", "find_modes", "nominal_behavior"]
