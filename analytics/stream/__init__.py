"""A map of records that learns as they come, after Fujiwara and others, and alarms on top of it."""

from analytics.stream.estimates import Estimate
from analytics.stream.monitor import Monitor, MonitorSettings, Verdicts

__all__ = ["Estimate", "Monitor", "MonitorSettings", "Verdicts"]
