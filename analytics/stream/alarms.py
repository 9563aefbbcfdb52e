"""T² and residual limits over a PCA of the usual records, and a latch that does not flap."""

from dataclasses import dataclass, field

import numpy as np

from analytics.arrays import Floats
from analytics.stream.pca import IncrementalPCA

_MOST_COMPONENTS = 12
_LEAST_VARIANCE = 0.01
_NORMAL_QUANTILE = 2.33  # The customary 99% limit. The latch deals with the other 1%.
_REMEMBERED = 2_000
_FARTHEST = 1e6
_AT_ONCE = 3.0
_CALM_RECORDS = 5
_OVER_IN_LAST = (3, 5)


@dataclass(eq=False)
class Baseline:
    """Attributes:
    history: (records, 2) T² and residual of the latest usual records, each taken before the
        record was learned. Limits fitted to these allow for drift and autocorrelation.
    """

    pca: IncrementalPCA
    history: Floats = field(default_factory=lambda: np.zeros((0, 2)))
    limits: Floats = field(default_factory=lambda: np.ones(2))
    count: int = 0

    def statistics(self, rows: Floats) -> Floats:
        """(records, 2): T² and the squared residual."""
        scaled, axes, variances = self._model(rows)
        scores = (scaled @ axes.T) ** 2
        residuals = np.einsum("ij,ij->i", scaled, scaled) - scores.sum(axis=1)
        return np.column_stack([scores @ (1 / variances), np.maximum(residuals, 0)])

    def blame(self, rows: Floats) -> Floats:
        """(records, features) shares: how much correcting a feature alone would lower the score.

        Plain contributions smear a fault over its feature's peers; these reconstruction-based
        ones put a large fault in one feature first.
        """
        scaled, axes, variances = self._model(rows)
        along = 1 / (variances * self.limits[0]) - 1 / self.limits[1]
        pull = (scaled @ axes.T * along) @ axes + scaled / self.limits[1]
        gains = pull**2 / np.maximum(along @ axes**2 + 1 / self.limits[1], 1e-12)
        return np.asarray(gains / gains.sum(axis=1, keepdims=True))

    def _model(self, rows: Floats) -> tuple[Floats, Floats, Floats]:
        axes, variances = self.pca.axes(min((rows.shape[1] + 1) // 2, _MOST_COMPONENTS))
        scaled = np.clip(self.pca.scaled(rows), -_FARTHEST, _FARTHEST)
        return scaled, axes, np.maximum(variances, _LEAST_VARIANCE)

    def learn(self, rows: Floats, statistics: Floats) -> None:
        self.pca.update(rows)
        self.count += len(rows)
        # The early statistics, from a model that knew little, are dropped as better ones come.
        kept = min(max(self.count // 2, 2), _REMEMBERED)
        self.history = np.concatenate([self.history, statistics])[-kept:]
        self.limits = _limits(self.history)


def _limits(history: Floats) -> Floats:
    """Quantiles of scaled χ² distributions with the history's moments (Box; Wilson-Hilferty)."""
    columns = np.ascontiguousarray(history.T)
    # One wild record among the first would otherwise blind the alarm for long.
    columns = np.minimum(columns, 30 * np.median(columns, axis=1, keepdims=True) + 1)
    mean = np.maximum(columns.mean(axis=1), _LEAST_VARIANCE)
    ninth = np.minimum(columns.var(axis=1) / (9 * mean**2), 0.5)
    return np.asarray(mean * np.maximum(1 - ninth + _NORMAL_QUANTILE * np.sqrt(ninth), 1.1) ** 3)


@dataclass
class Latch:
    """On after one score far over the limit, or a few just over it; off after a calm run."""

    on: bool = False
    recent: int = 0  # One bit a record, set where it was over the limit.

    def step(self, score: float) -> bool:
        self.recent = (self.recent << 1 | (score > 1)) & 0xFFFF
        if self.on:
            self.on = bool(self.recent % (1 << _CALM_RECORDS))
        elif score > 1:
            needed, among = _OVER_IN_LAST
            self.on = score > _AT_ONCE or (self.recent % (1 << among)).bit_count() >= needed
        return self.on
