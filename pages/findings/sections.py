"""The findings by what they ask for: those above the calendar, and those folded away below it."""

from dataclasses import dataclass
from itertools import accumulate
from typing import Any

from dash import html

from components.findings.checks import coverage
from components.findings.consequences import HEADINGS, REMARKS, broken_sensors
from components.theme import Theme
from pages.findings import cards
from pages.findings.forms import dated_form
from workspace.review import Group, Review, Reviewed

_CARDS = 3  # with the headline and a few lines, they fill a laptop's screen
_PROOF = 1.5  # a check's card is as high as this many others
# How many are listed before the rest of a section folds away.
_UNFOLDED = {Group.LEADING: 10, Group.DATA: 4, Group.FIXED: 4}


@dataclass(frozen=True, eq=False)
class Sections:
    """A fold lists `most` findings, and those with a mark. It starts `opened` or closed."""

    dataset_id: str
    review: Review
    theme: Theme
    most: int
    opened: bool

    def above(self) -> list[Any]:
        leading = self._unfolded(Group.LEADING, _CARDS)
        calm = html.P("Nothing in the building needs attention.", className="card quiet")
        unlisted = [
            cards.unlisted_fix_card(self.review, mark, self.theme)
            for mark in self.review.unlisted_fixes
        ]
        pressing = sum(item.prominent for item in self.review.group(Group.DATA))
        problems = self._unfolded(Group.DATA, min(max(pressing, 1), _CARDS - len(leading)))
        return [
            self._warning() if leading[1:] else None,
            html.Section(leading or calm, className="stack finding-list"),
            _section(Group.DATA, problems),
            _section(Group.FIXED, unlisted + self._unfolded(Group.FIXED, _CARDS)),
        ]

    def below(self) -> list[Any]:
        """With no finding above the calendar, the first minor ones are shown in full."""
        alone = not any(map(self.review.group, _UNFOLDED))
        folds = []
        for group in Group:
            if group not in _UNFOLDED and (items := self.review.group(group)):
                in_full = alone and group == Group.MINOR
                content = self._listed(items, _CARDS * in_full)
                heading = HEADINGS[group], len(items), REMARKS.get(group, "")
                folds.append(_fold(*heading, content, opened=self.opened or in_full))
        # These stay within reach, since one may still be keeping days out of the baseline.
        if loose := [mark for mark in self.review.unmatched if mark.id not in self.review.fixes]:
            forms = [dated_form(mark, can_be_fixed=bool(mark.symptom)) for mark in loose]
            title = "Marks with no finding at this sensitivity"
            folds.append(_fold(title, len(loose), "", [html.Div(forms, className="card")]))
        checked = (
            f"{coverage.overview(self.review.assessment)} Checks, at the top, has the details."
        )
        return [*folds, html.P(checked, className="quiet")]

    def has_more(self) -> bool:
        return any(
            len(self.review.group(group)) > _UNFOLDED.get(group, 0) + self.most for group in Group
        )

    def _warning(self) -> html.P | None:
        if not (broken := broken_sensors(self.review)):
            return None
        where = html.Span("See Data problems, below.", className="pointer")
        words: list[Any] = [html.Strong("Readings in doubt: "), f"{broken}. ", where]
        return html.P(words, className="problem in-doubt")

    def _unfolded(self, group: Group, in_full: int) -> list[Any]:
        items = self.review.group(group)
        content = self._listed(items[: _UNFOLDED[group]], in_full)
        if rest := items[_UNFOLDED[group] :]:
            content.append(_fold("More", len(rest), "", self._listed(rest, 0), opened=self.opened))
        return content

    def _listed(self, items: list[Reviewed], in_full: int) -> list[Any]:
        first = items[: max(in_full, 0)]
        heights = accumulate(_PROOF if item.finding.parts else 1 for item in first)
        in_full = sum(height <= _CARDS for height in heights)
        return [
            cards.finding_card(self.dataset_id, self.review, item, self.theme)
            if at < in_full
            else cards.finding_line(self.review, item)
            for at, item in enumerate(items)
            if at < self.most or item.mark.id or item.other_marks
        ]


def _section(group: Group, content: list[Any]) -> html.Section | None:
    heading = [html.H2(HEADINGS[group]), html.Span(REMARKS.get(group), className="quiet")]
    parts = [html.Div(heading, className="list-head"), *content]
    return html.Section(parts, className="stack finding-list") if content else None


def _fold(
    title: str, count: int, remark: str, content: list[Any], *, opened: bool = False
) -> html.Details:
    heading = [
        html.Strong(title),
        html.Span(count, className="badge"),
        html.Span(remark, className="quiet"),
    ]
    listing = html.Div(content, className="stack finding-list")
    return html.Details([html.Summary(heading), listing], open=opened, className="fold")
