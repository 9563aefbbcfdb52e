"""A two-dimensional colormap: four corners, mixed in CIELAB."""

import numpy as np

from analytics.arrays import Floats

# Cyan and blue below, yellow and red above. They are toned down, to show on white and on black.
_CORNERS = np.array([[[0, 200, 215], [45, 80, 235]], [[245, 205, 0], [230, 40, 40]]]) / 255
# From linear sRGB to XYZ, relative to the D65 white.
_TO_XYZ = np.array(
    [[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]]
) / np.array([[0.9505], [1.0], [1.089]])
_TO_LAB = np.array([[0, 116, 0], [500, -500, 0], [0, 200, -200]])
_KNEE = 6 / 29


def plane_colors(places: Floats) -> tuple[str, ...]:
    """`#rrggbb` for each (x, y) in the unit square."""
    across, up = (np.column_stack([1 - share, share]) for share in places.clip(0, 1).T)
    mixed = np.einsum("pr,pc,rck->pk", up, across, to_lab(_CORNERS))
    return tuple("#" + bytes(rgb).hex() for rgb in np.round(255 * _from_lab(mixed)).astype("u1"))


def to_lab(rgb: Floats) -> Floats:
    xyz = np.where(rgb > 0.04045, ((rgb + 0.055) / 1.055) ** 2.4, rgb / 12.92) @ _TO_XYZ.T
    roots = np.where(xyz > _KNEE**3, np.cbrt(xyz), xyz / (3 * _KNEE**2) + 4 / 29)
    return np.asarray(roots @ _TO_LAB.T - [16, 0, 0])


def _from_lab(lab: Floats) -> Floats:
    roots = np.add(lab, [16, 0, 0]) @ np.linalg.inv(_TO_LAB).T
    xyz = np.where(roots > _KNEE, roots**3, 3 * _KNEE**2 * (roots - 4 / 29))
    linear = (xyz @ np.linalg.inv(_TO_XYZ).T).clip(0, 1)
    curved = 1.055 * linear ** (1 / 2.4) - 0.055
    return np.asarray(np.where(linear > 0.0031308, curved, 12.92 * linear))
