"""Equation 2: the point whose distances to the others are, up to a scale α, the given ones."""

import numba
import numpy as np

from analytics.arrays import Floats

_MOST_STEPS = 60
# Past this many times the anchors' extent, the cost hardly changes and a point is out of sight.
_FARTHEST = 50.0


def trilaterate(distances: Floats, anchors: Floats) -> tuple[Floats, float, float]:
    """The (2,) position, α and the cost, from (anchors,) distances and (anchors, 2) positions.

    The cost has several minima. The starts are the nearest anchor, the center, and the solution
    of the equations squared, which are linear.
    """
    center = anchors.mean(axis=0)
    xs, ys = np.ascontiguousarray((anchors - center).T)
    x, y, alpha, cost = _best_descent(np.ascontiguousarray(distances), xs, ys)
    return center + np.array([x, y]), alpha, cost


@numba.njit(cache=True)
def _best_descent(s: Floats, xs: Floats, ys: Floats) -> tuple[float, float, float, float]:
    reach = _FARTHEST * np.sqrt((xs * xs + ys * ys).max())
    nearest = s.argmin()
    best = _descend(s, xs, ys, xs[nearest], ys[nearest], reach)
    normal, right = 1e-12 * np.eye(4), np.zeros(4)
    for i in range(len(s)):
        terms = (xs[i] ** 2 + ys[i] ** 2, -2 * xs[i], -2 * ys[i], 1.0)
        for a in range(4):
            right[a] += terms[a] * s[i] ** 2
            for b in range(4):
                normal[a, b] += terms[a] * terms[b]
    square, x, y, _ = np.linalg.solve(normal + 1e-10 * np.diag(np.diag(normal)), right)
    square = max(square, np.hypot(x, y) / max(reach, 1e-150), 1e-300)
    for start in ((x / square, y / square), (0.0, 0.0)):
        found = _descend(s, xs, ys, start[0], start[1], reach)
        if found[3] < best[3]:
            best = found
    return best


@numba.njit(cache=True)
def _descend(
    s: Floats, xs: Floats, ys: Floats, x: float, y: float, reach: float
) -> tuple[float, float, float, float]:
    """Damped Gauss-Newton on the position, with α in closed form."""
    alpha, cost, gx, gy, hxx, hxy, hyy = _fit(s, xs, ys, x, y)
    damping = 1e-3
    for _ in range(_MOST_STEPS):
        extra = damping * (hxx + hyy)
        determinant = (hxx + extra) * (hyy + extra) - hxy * hxy
        if not determinant > 0:
            break
        dx = ((hyy + extra) * gx - hxy * gy) / determinant
        dy = ((hxx + extra) * gy - hxy * gx) / determinant
        if dx * gx + dy * gy <= 1e-11 * cost:
            break
        tried = _fit(s, xs, ys, x + dx, y + dy)
        if tried[1] < cost and np.hypot(x + dx, y + dy) <= reach:
            x, y, damping = x + dx, y + dy, damping / 5
            alpha, cost, gx, gy, hxx, hxy, hyy = tried
        else:
            damping = max(damping * 10, 0.01)
    return x, y, alpha, cost


@numba.njit(cache=True, fastmath=True, error_model="numpy")
def _fit(
    s: Floats, xs: Floats, ys: Floats, x: float, y: float
) -> tuple[float, float, float, float, float, float, float]:
    """α, the cost, the direction of descent and the Gauss-Newton matrix, in one pass."""
    ss = sr = sx = sy = rx = ry = xx = xy = yy = rr = 0.0
    for i in range(len(s)):
        dx, dy = x - xs[i], y - ys[i]
        r = np.sqrt(dx * dx + dy * dy + 1e-200)
        ux, uy = dx / r, dy / r
        ss, sr, rr = ss + s[i] * s[i], sr + s[i] * r, rr + r * r
        sx, sy, rx, ry = sx + s[i] * ux, sy + s[i] * uy, rx + dx, ry + dy
        xx, xy, yy = xx + ux * ux, xy + ux * uy, yy + uy * uy
    if rr < 1e-150:
        return 0.0, ss, 0.0, 0.0, 0.0, 0.0, 0.0
    alpha = sr / rr
    a2 = alpha * alpha
    gx, gy = alpha * (sx - alpha * rx), alpha * (sy - alpha * ry)
    hxx, hxy, hyy = a2 * (xx - rx * rx / rr), a2 * (xy - rx * ry / rr), a2 * (yy - ry * ry / rr)
    return alpha, max(ss - alpha * sr, 0.0), gx, gy, hxx, hxy, hyy
