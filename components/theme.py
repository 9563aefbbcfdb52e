"""Chart colors and the one Plotly template, light and dark. Page colors are in the stylesheet."""

import functools
from dataclasses import dataclass

import plotly.graph_objects as go

FONT = 'system-ui, -apple-system, "Segoe UI", Roboto, "Helvetica Neue", Arial, sans-serif'
# A group has a shape as well as a color. Five and seven give 35 pairs before one repeats.
SYMBOLS = ("circle", "diamond", "square", "triangle-up", "cross")


@dataclass(frozen=True)
class Theme:
    """Warm colors mean unusual and cool colors mean time, on every page.

    Both scales also change steadily in lightness, so they hold for color-blind readers.
    """

    surface: str
    ink: str
    muted: str
    grid: str
    band: str
    calm: str
    accent: str
    alert: str
    date_scale: tuple[str, ...]
    unusual_scale: tuple[str, ...]
    categories: tuple[str, ...]

    @property
    def score_scale(self) -> tuple[str, ...]:
        """For filled cells, where the usual should fade further back than it can on a line."""
        return (self.grid, *self.unusual_scale[1:])


LIGHT = Theme(
    surface="#ffffff",
    ink="#17202e",
    muted="#566175",
    grid="#e9ecf2",
    band="rgba(100, 116, 139, 0.2)",
    calm="#d9e2f1",
    accent="#2357c6",
    alert="#c2340f",
    date_scale=("#8ed6b4", "#35a9bd", "#2a6fb8", "#3b2d8c"),
    unusual_scale=("#b9c2cf", "#e5b05c", "#e2691b", "#a3121f"),
    categories=("#2357c6", "#009e73", "#b5569a", "#b58900", "#2fa4d8", "#6b4fc8", "#566175"),
)
DARK = Theme(
    surface="#161c27",
    ink="#e8ecf3",
    muted="#9ca8bb",
    grid="#252e3e",
    band="rgba(156, 168, 187, 0.24)",
    calm="#2b3a55",
    accent="#7fabff",
    alert="#ff8e5e",
    date_scale=("#5d4fbd", "#3b82d0", "#3dbccb", "#b4efd0"),
    unusual_scale=("#4a566b", "#a8693f", "#f4773c", "#ffd166"),
    categories=("#7fabff", "#3cc9a0", "#e08fc6", "#e3c04f", "#66d2f0", "#a795ff", "#9ca8bb"),
)


def theme_named(name: str | None) -> Theme:
    return DARK if name == "dark" else LIGHT


@functools.cache
def template(theme: Theme) -> go.layout.Template:
    axis = {
        "automargin": True,
        "gridcolor": theme.grid,
        "linecolor": theme.grid,
        "zeroline": False,
        "title": {"font": {"size": 12}, "standoff": 8},
    }
    return go.layout.Template(
        layout={
            "font": {"family": FONT, "size": 12, "color": theme.muted},
            "paper_bgcolor": theme.surface,
            "plot_bgcolor": theme.surface,
            "margin": {"l": 8, "r": 8, "t": 8, "b": 8},
            "showlegend": False,
            "hovermode": "closest",
            "hoverlabel": {
                "bgcolor": theme.surface,
                "bordercolor": theme.muted,
                "font": {"family": FONT, "color": theme.ink},
            },
            "modebar": {"bgcolor": theme.surface, "color": theme.muted, "activecolor": theme.ink},
            "colorway": [theme.accent],
            "xaxis": axis,
            "yaxis": axis,
        }
    )
