"""One stream's whole analysis: a map that learns every record, and alarms that learn the usual."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, is_dataclass
from typing import Any, Literal

import numpy as np

from analytics.arrays import Floats, Ints, Mask
from analytics.errors import AnalysisError
from analytics.stream.alarms import Baseline, Latch
from analytics.stream.estimates import Balance, Conditional, Estimate, by_distances
from analytics.stream.pca import IncrementalPCA
from analytics.stream.plane import Plane

_LONGEST_ROUND = 1_000
_ANCHORS = 300
_LEAST_KNOWN = 0.5
_GLITCH_DEVIATIONS = 1_000
_GRACE_RECORDS = 20
_PARTS = ("pca", "plane", "baseline", "latch", "balance", "_round", "_memory")


@dataclass(frozen=True)
class MonitorSettings:
    """`warm_up` records are taken as usual; None: five a feature, from 50 to 120 in all."""

    forgetting: float = 1.0
    standardize: bool = True
    estimate: Literal["conditional", "paper"] = "conditional"
    warm_up: int | None = None

    def __post_init__(self) -> None:
        if not 0.9 <= self.forgetting <= 1:
            raise AnalysisError(f"The forgetting factor is from 0.9 to 1, not {self.forgetting}.")
        if self.estimate not in ("conditional", "paper"):
            raise AnalysisError(f"The estimate is conditional or paper, not {self.estimate!r}.")


@dataclass(frozen=True, eq=False)
class Verdicts:
    """On each record as it arrived.

    Attributes:
        filled: (records, features), with missing values estimated.
        scores: T² or the residual over its limit, whichever is more. NaN while warming up, and
            for a record that is mostly missing.
        blame: by record, for those in alarm and over the limit: (features,) shares that sum to 1.
    """

    filled: Floats
    scores: Floats
    alarms: Mask
    blame: dict[int, Floats]


@dataclass(eq=False)
class _Round:
    """The records that wait for the next update, with their T² and residual."""

    rows: Floats
    statistics: Floats
    usual: Mask


@dataclass(eq=False)
class _Memory:
    anchors: Floats
    seen: Mask
    count: int = 0
    version: int = 0
    trusted_until: int = 0


class Monitor:
    """Updates come in rounds whose length depends on the count alone, never on the batching."""

    def __init__(
        self, features: int, settings: MonitorSettings | None = None, families: Ints | None = None
    ) -> None:
        self.settings = settings = settings or MonitorSettings()
        self.pca, usual = (
            IncrementalPCA.empty(
                features, forgetting=settings.forgetting, standardize=scaled, families=families
            )
            for scaled in (settings.standardize, True)
        )
        self.plane, self.baseline = Plane.empty(features), Baseline(usual)
        self.latch, self.balance = Latch(), Balance()
        warm_up = settings.warm_up or min(max(5 * features, 50), 120)
        nothing = np.zeros((0, features))
        self._round = _Round(nothing, np.zeros((0, 2)), np.zeros(0, bool))
        self._memory = _Memory(nothing, np.zeros(features, bool), trusted_until=max(warm_up, 10))

    @property
    def count(self) -> int:
        return self._memory.count

    @property
    def version(self) -> int:
        """Goes up whenever the positions change."""
        return self._memory.version

    @property
    def warming_up(self) -> bool:
        return self.count < self._memory.trusted_until

    @property
    def moving(self) -> Mask:
        """By feature, whether it has varied."""
        return self.pca.variances > 1e-12

    @property
    def explained(self) -> float:
        total = self.pca.variances.sum()
        return min(float(self.pca.axes(2)[1].sum() / total), 1.0) if total > 0 else 0.0

    def observe(self, rows: Floats, usual: Mask | None = None) -> Verdicts:
        """Judge and learn finished (records, features) rows. `usual` overrules the judging."""
        verdicts = Verdicts(rows.copy(), np.full(len(rows), np.nan), np.zeros(len(rows), bool), {})
        enough = np.isnan(rows).mean(axis=1) <= 1 - _LEAST_KNOWN
        start = 0
        while start < len(rows):
            room = self._round_length() - len(self._round.rows)
            taken = np.arange(start, min(start + room, len(rows)))
            if not enough[taken].all():
                taken = taken[: max(int(enough[taken].argmin()), 1)]
            start += len(taken)
            verdicts.filled[taken] = self.fill(rows[taken], adopt=True)
            if enough[taken[0]]:
                self._judge(taken, verdicts, None if usual is None else usual[taken])
            else:
                verdicts.alarms[taken] = self.latch.on
        return verdicts

    def flush(self) -> None:
        """Update now, without waiting for the round to fill."""
        waiting, memory = self._round, self._memory
        self._round = _Round(waiting.rows[:0], waiting.statistics[:0], waiting.usual[:0])
        sound = waiting.usual.copy()
        sound[~sound] = ~self._is_glitch(waiting.rows[~sound])
        if waiting.usual.any():
            self.baseline.learn(waiting.rows[waiting.usual], waiting.statistics[waiting.usual])
        if sound.any():
            self.pca.update(waiting.rows[sound])
            self.plane = self.plane.follow(self.pca)
            memory.anchors = np.concatenate([memory.anchors, waiting.rows[sound]])[-_ANCHORS:]
            memory.version += 1

    def accept(self, rows: Floats) -> None:
        """End an alarm, and take its rows as usual, with at least a fifth of the weight."""
        self.flush()
        pca = self.baseline.pca
        if len(rows):
            pca.discount(min(4 * max(len(rows), _GRACE_RECORDS) / max(pca.weight, 1), 1))
            pca.update(rows)
        self.latch = Latch()
        self._memory.trusted_until = self.count + _GRACE_RECORDS

    def fill(self, rows: Floats, *, adopt: bool = False) -> Floats:
        """With `adopt`, a feature's first value ever is taken to have held until then."""
        missing = np.isnan(rows)
        if adopt and not self._memory.seen.all():
            self._adopt(rows, ~self._memory.seen & ~missing.all(axis=0))
        if not missing.any():
            return rows
        model = Conditional(self.pca)
        return np.array([model.fill(row) if np.isnan(row).any() else row for row in rows])

    def estimate(self, row: Floats) -> Estimate | None:
        """For an unfinished record. None until there is a map to put it on."""
        if len(self._memory.anchors) < 3 or np.isnan(row).all():
            return None
        if self.settings.estimate == "conditional":
            return Conditional(self.pca).estimate(row, self.plane)
        return by_distances(row, self._memory.anchors, self.pca, self.plane, self.balance.beta)

    def review(self, row: Floats, stages: Sequence[Mask]) -> None:
        """Move β by how the paper's estimate fared on a row when it knew each of `stages`."""
        if self.settings.estimate != "paper" or not stages:
            return
        rows = [*(np.where(known, row, np.nan) for known in stages), row]
        if estimates := [found for one in rows if (found := self.estimate(one))]:
            past = self.plane.place(self._memory.anchors)
            self.balance.review(estimates, self.plane.place(row), past)

    def to_arrays(self) -> dict[str, Any]:
        return {name: np.asarray(getattr(owner, key)) for name, owner, key in self._state()}

    def restore(self, arrays: dict[str, Any]) -> None:
        """From the arrays of a monitor that was made with the same arguments."""
        for name, owner, key in self._state():
            setattr(owner, key, arrays[name] if arrays[name].ndim else arrays[name].item())

    def _state(self) -> Iterator[tuple[str, object, str]]:
        owners = [(part, getattr(self, part)) for part in _PARTS]
        for path, owner in owners:
            for field in fields(owner):
                value = getattr(owner, field.name)
                if is_dataclass(value):
                    owners.append((f"{path}.{field.name}", value))
                elif value is not None:
                    yield f"{path}.{field.name}", owner, field.name

    def _round_length(self) -> int:
        """A fiftieth of what the model remembers, so that waiting changes it little."""
        return min(max(int(self.pca.weight) // 50, 2), _LONGEST_ROUND)

    def _judge(self, taken: Ints, verdicts: Verdicts, usual: Mask | None) -> None:
        rows, memory = verdicts.filled[taken], self._memory
        statistics = self.baseline.statistics(rows)
        if usual is None:
            judged = memory.count + np.arange(len(rows)) >= memory.trusted_until
            scores = np.where(judged, (statistics / self.baseline.limits).max(axis=1), np.nan)
            alarms = np.array([self.latch.step(score) for score in scores.tolist()])
            verdicts.scores[taken], verdicts.alarms[taken] = scores, alarms
            if (over := alarms & (scores > 1)).any():
                shares = self.baseline.blame(rows[over])
                verdicts.blame.update(zip(taken[over].tolist(), shares, strict=True))
            usual = ~alarms
        memory.count += len(rows)
        waiting = self._round
        self._round = _Round(
            np.concatenate([waiting.rows, rows]),
            np.concatenate([waiting.statistics, statistics]),
            np.concatenate([waiting.usual, usual]),
        )
        if len(self._round.rows) >= self._round_length():
            self.flush()

    def _is_glitch(self, rows: Floats) -> Mask:
        """An error code among readings would flatten the map for good."""
        return np.asarray((np.abs(self.baseline.pca.scaled(rows)) > _GLITCH_DEVIATIONS).any(axis=1))

    def _adopt(self, rows: Floats, new: Mask) -> None:
        first = rows[np.isnan(rows).argmin(axis=0), np.arange(rows.shape[1])]
        for holder in (self.pca, self.baseline.pca, self.plane):
            holder.mean = np.where(new, first, holder.mean)
        self._round.rows[:, new] = self._memory.anchors[:, new] = first[new]
        self._memory.seen = self._memory.seen | new
