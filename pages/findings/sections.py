"""The findings by what they ask for: those above the calendar, and those folded away below it."""

from dataclasses import dataclass
from typing import Any

from dash import html

from components.findings.consequences import HEADINGS, REMARKS
from components.theme import Theme
from pages.findings import cards
from pages.findings.forms import dated_form
from workspace.review import Group, Review, Reviewed

_CARDS = 3  # with the headline and a few lines, they fill a laptop's screen
_DATA_LINES = 4
_FOLDED = (Group.DATA, Group.MINOR, Group.DAYS_OFF, Group.SETTLED)


@dataclass(frozen=True, eq=False)
class Sections:
    """`most` is how many findings a folded section lists, beside those with a mark."""

    dataset_id: str
    review: Review
    theme: Theme
    most: int

    def above(self) -> list[Any]:
        leading, problems = self.review.group(Group.LEADING), self._first_problems()
        calm = html.P("Nothing in the building needs attention.", className="card quiet")
        fixes = [
            *self._listed(self.review.group(Group.FIXED), _CARDS),
            *(
                cards.unlisted_fix_card(self.review, mark, self.theme)
                for mark in self.review.unlisted_fixes
            ),
        ]
        return [
            html.Section(self._listed(leading, _CARDS) or calm, className="stack finding-list"),
            _section(Group.DATA, self._listed(problems, _CARDS - len(leading))),
            _section(Group.FIXED, fixes),
        ]

    def below(self, *, opened: bool) -> list[Any]:
        """With nothing above the calendar, the first minor findings are shown in full."""
        alone = not (self.review.group(Group.LEADING) or self._first_problems())
        folds = []
        for group in _FOLDED:
            if items := self._folded(group):
                shown = [
                    item
                    for at, item in enumerate(items)
                    if at < self.most or item.mark.id or item.other_marks
                ]
                in_full = alone and group == Group.MINOR
                title = "More data problems" if group == Group.DATA else HEADINGS[group]
                content = self._listed(shown, _CARDS * in_full)
                remark = "" if group == Group.DATA else REMARKS.get(group, "")
                folds.append(_fold(title, len(items), remark, content, opened=opened or in_full))
        # These stay within reach, since one may still be keeping days out of the baseline.
        if loose := [mark for mark in self.review.unmatched if mark.id not in self.review.fixes]:
            forms = [dated_form(mark, can_be_fixed=bool(mark.symptom)) for mark in loose]
            title = "Marks with no finding at this sensitivity"
            folds.append(_fold(title, len(loose), "", [html.Div(forms, className="card")]))
        return folds

    def has_more(self) -> bool:
        return any(len(self._folded(group)) > self.most for group in _FOLDED)

    def _first_problems(self) -> list[Reviewed]:
        return self.review.group(Group.DATA)[:_DATA_LINES]

    def _folded(self, group: Group) -> list[Reviewed]:
        return self.review.group(group)[_DATA_LINES if group == Group.DATA else 0 :]

    def _listed(self, items: list[Reviewed], in_full: int) -> list[Any]:
        return [
            cards.finding_card(self.dataset_id, self.review, item, self.theme)
            if at < in_full
            else cards.finding_line(self.review, item)
            for at, item in enumerate(items)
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
