"""Findings as sentences, charts, cards and a report."""
