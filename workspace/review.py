"""A dataset's findings with what users have said about them, sorted by what they ask for."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property

import numpy as np

from analytics import findings
from analytics.findings import Assessment, Category, Check, Finding, Totals
from analytics.findings.checks import RULE_OF
from ingest import Dataset
from workspace import matching
from workspace.fixes import FixJudge, Outcome
from workspace.marks import Mark, Status
from workspace.site import Site

_ALWAYS_THERE = 0.9  # of the log's days


class Group(Enum):
    """In the order in which they are shown."""

    LEADING = auto()
    DATA = auto()
    FIXED = auto()
    ADVICE = auto()
    MINOR = auto()
    DAYS_OFF = auto()
    SETTLED = auto()


@dataclass(frozen=True)
class Reviewed:
    """A finding with its place in the ranking, from 1.

    Attributes:
        mark: the one about the whole finding. It has no id until it is stored.
        other_marks: those about some of its days.
        returns: it is the return of a fault that was marked fixed.
        newcomers: the points that have begun to fail its check since it was marked.
    """

    rank: int
    finding: Finding
    mark: Mark
    other_marks: tuple[Mark, ...] = ()
    status: Status = Status.OPEN
    fix: Outcome | None = None
    returns: bool = False
    newcomers: tuple[str, ...] = ()

    @property
    def settled(self) -> bool:
        """Whether the user has said that it needs no attention."""
        return self.status in (Status.EXPECTED, Status.DISMISSED)

    @property
    def reopened(self) -> bool:
        return self.fix is not None and self.fix.reopened

    @property
    def prominent(self) -> bool:
        """Whether it deserves more than a line in print, where there is room."""
        if self.group == Group.DATA:
            return self.finding.matters or self.reopened
        return self.group in (Group.LEADING, Group.FIXED, Group.ADVICE)

    @property
    def group(self) -> Group:
        if self.settled:
            return Group.SETTLED
        if self.fix and not self.reopened:
            return Group.FIXED
        if self.finding.category == Category.SENSOR:
            return Group.DATA
        if self.finding.matters or self.reopened or self.returns:
            return Group.LEADING
        if self.finding.parts and RULE_OF[self.finding.check].advisory:
            return Group.ADVICE
        return Group.DAYS_OFF if self.finding.check == Check.DAY_OFF else Group.MINOR


@dataclass(frozen=True, eq=False)
class Review:
    """Attributes:
    unmatched: the marks whose finding is not listed.
    fixes: each fix by its mark.
    log: the readings at their own step, which may be finer than the assessment's.
    """

    assessment: Assessment
    sensitivity: int
    site: Site
    items: tuple[Reviewed, ...]
    unmatched: tuple[Mark, ...]
    fixes: dict[str, Outcome]
    log: Dataset | None = None

    @property
    def threshold(self) -> float:
        return findings.threshold(self.sensitivity)

    @cached_property
    def rank_of_day(self) -> dict[int, int]:
        """Each day's first finding; a lasting one leaves room for the briefer ones within it.

        One that is always there says nothing of an ordinary day.
        """
        flagged = self.assessment.scores >= self.threshold
        changes = [item for item in self.items if not item.finding.parts]
        changes.sort(key=lambda one: one.finding.lasting * len(one.finding.days))
        return self._rank_of_checked_day() | {
            int(day): item.rank
            for item in changes[::-1]
            for day in item.finding.days
            if flagged[day] or len(item.finding.days) < _ALWAYS_THERE * len(flagged)
        }

    def _rank_of_checked_day(self) -> dict[int, int]:
        """A check has only the days that its points flag, and the rarest fault comes first."""
        faults = [
            (fault, item.rank)
            for item in self.items
            for fault in (*item.finding.parts, *item.finding.effects)
        ]
        ranks: dict[int, int] = {}
        for fault, rank in sorted(faults, key=lambda one: -one[0].share_of_days):
            flagged = self.assessment.blame[:, fault.sensors].max(axis=1) >= self.threshold
            ranks |= dict.fromkeys(
                np.flatnonzero(flagged & fault.faulty.any(axis=1)).tolist(), rank
            )
        return ranks

    @cached_property
    def total(self) -> Totals:
        """Of the leading findings."""
        leading = [item.finding for item in self.group(Group.LEADING)]
        return findings.total_kwh(self.assessment, leading)

    @property
    def unlisted_fixes(self) -> list[Mark]:
        return [mark for mark in self.unmatched if mark.id in self.fixes]

    def group(self, group: Group) -> list[Reviewed]:
        """In order of rank, but a fix that did not hold comes first."""
        members = [item for item in self.items if item.group == group]
        return sorted(members, key=lambda item: not (item.reopened or item.returns))

    def cost(self, kwh: float | None) -> float | None:
        return None if kwh is None or self.site.price is None else float(kwh * self.site.price)

    def blamed_on(self, day: int) -> list[str]:
        """Every sensor's name, the most to blame first."""
        order = np.argsort(-self.assessment.blame[day], kind="stable")
        return [self.assessment.channels[sensor].name for sensor in order]


def review(
    dataset: Dataset,
    assessment: Assessment,
    sensitivity: int,
    known: Site,
    said: Sequence[Mark] = (),
) -> Review:
    in_file = {sensor.name: sensor.detected_name or sensor.name for sensor in dataset.sensors}
    names = [in_file[channel.name] for channel in assessment.channels]
    listed = findings.list_findings(assessment, sensitivity)
    return replace(review_listed(assessment, listed, names, sensitivity, known, said), log=dataset)


def review_listed(
    assessment: Assessment,
    listed: Sequence[Finding],
    names: Sequence[str],
    sensitivity: int,
    known: Site,
    said: Sequence[Mark],
) -> Review:
    """`names` are the file's names of the assessment's channels."""
    identities = [matching.identify(assessment, finding, names) for finding in listed]
    assigned = matching.assign(said, identities)
    owners = {mark: at for at, marks in enumerate(assigned) for mark in marks}
    judge = FixJudge(assessment, listed, identities, names)
    fixes = {mark.id: found for mark in said if (found := judge.outcome(mark, owners.get(mark)))}
    returning = {outcome.against for outcome in fixes.values()}
    items = []
    for at, (identity, marks) in enumerate(zip(identities, assigned, strict=True)):
        own = matching.own_mark(identity, marks) or identity.blank_mark()
        item = Reviewed(
            at + 1,
            listed[at],
            own if own.fixed_on else _as_of_now(own, identity),
            tuple(mark for mark in marks if mark is not own),
            matching.status_of(identity, marks),
            fixes.get(own.id),
            at in returning,
            matching.newcomers(identity, own),
        )
        items.append(item)
    unmatched = tuple(mark for mark in said if mark not in owners)
    return Review(assessment, sensitivity, known, tuple(items), unmatched, fixes)


def _as_of_now(mark: Mark, identity: matching.Identity) -> Mark:
    """What saving it would store. Its dates stay, as they may be kept out of the baseline."""
    return replace(mark, sensor=identity.sensors[0], symptom=identity.symptom)
