"""For each check: its label, and what it says of a finding's first sensor."""

from dataclasses import dataclass

from analytics.findings import Check


@dataclass(frozen=True)
class Phrase:
    """`text` may use the fields that `sentences.sentence` fills in.

    Attributes:
        shared: all of the finding's sensors did this, and are named together.
        in_detail: it shows in single readings, which a mean over days would hide.
    """

    label: str
    text: str
    shared: bool = False
    in_detail: bool = False


PHRASES = {
    Check.OUTAGE: Phrase(
        "Logger outage", "The logger was out: {points} sent nothing for {length}", shared=True
    ),
    Check.MISSING: Phrase("No readings", "{names} sent no readings for {length}", shared=True),
    Check.CATCH_UP: Phrase(
        "Catch-up",
        "{name} caught up after a gap, booking {seen} at once where {expected} is usual",
        in_detail=True,
    ),
    Check.FALSE_READING: Phrase(
        "False reading", "{name} gave a false reading of {against}", in_detail=True
    ),
    Check.ERRATIC_METER: Phrase(
        "Erratic meter", "{name} books its use in spikes, so its hours mean little", in_detail=True
    ),
    Check.LOST_OFF: Phrase(
        "Off not logged", "{name} showed On for {length} while what it drives stood still"
    ),
    Check.UNDER_READING: Phrase(
        "Under-reading", "{name} showed only part of the use for {length}: {against}"
    ),
    Check.STUCK: Phrase(
        "Stuck", "{name} {stuck} for {length}; it usually moves, and averages {expected}"
    ),
    Check.LEVEL: Phrase("Changed level", "{name} {moved} for {length}{schedule}: {against}"),
    Check.SCHEDULE: Phrase("Off schedule", "{name} {ran} for {length}{schedule}: {against}"),
    Check.COURSE: Phrase("Unusual hours", "{name} {moved}: {against}"),
    Check.RELATIONS: Phrase(
        "Out of step", "{name} {moved}, out of step with the other sensors: {against}"
    ),
    Check.OFFSET: Phrase("Offset", "{name} drifted away from the other sensors: {against}"),
    Check.COMFORT: Phrase("Discomfort", "{name} was too {feel}: {against}"),
    Check.SWINGING: Phrase(
        "Swinging", "{name} swung up and down far more than usual, around {seen}", in_detail=True
    ),
    Check.FROZEN: Phrase(
        "Frozen", "{name} stopped moving at {seen}, when it was expected to vary", in_detail=True
    ),
    Check.NOISE: Phrase(
        "Noisy", "{name} jumped about far more than usual, around {seen}", in_detail=True
    ),
    Check.JUMP: Phrase("Spike", "{name} spiked to {against}", in_detail=True),
    Check.DAY_OFF: Phrase("Like a day off", "{working_days} ({name}: {against})", shared=True),
}
