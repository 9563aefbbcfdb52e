"""Constrained MDS against the literal algorithm, one XᵀX and scikit-learn, on one thread."""

import time
from functools import partial

import numpy as np
from sklearn.decomposition import KernelPCA
from sklearn.manifold import Isomap, LocallyLinearEmbedding, SpectralEmbedding
from threadpoolctl import threadpool_limits

from analytics.arrays import Floats
from analytics.cmds import Kernel, project
from analytics.cmds.kernels import LLE_RIDGE
from analytics.cmds.neighbors import MAX_ANCHORS, neighborhood_size
from analytics.cmds.synthetic import synthetic_signal
from benchmarks.measure import MEGABYTE, cpu_seconds, peak_bytes, report
from tests.analytics.cmds import dense

# The paper's real data: six months by the minute.
PAPER_SHAPE = (180, 1440, 250)


def run() -> None:
    with threadpool_limits(1):
        _against_algorithm_1()
        _at_the_papers_size()
        _against_scikit_learn()
    for kernel in Kernel:
        peak = peak_bytes(_project_signal, (300, 100, 50), kernel)
        report(f"{kernel}, 30,000 × 50: peak MB", peak / MEGABYTE, at_most=1500)
    with threadpool_limits(1):
        _on_a_long_log()


def _signal(periods: int, slots: int, sensors: int) -> Floats:
    """The paper's signal, with each sensor standardized in place."""
    cube = synthetic_signal(periods, slots, sensors)
    cube -= cube.mean(axis=(0, 1))
    cube /= np.sqrt(np.einsum("ijk,ijk->k", cube, cube) / (periods * slots))
    return cube


def _project_signal(shape: tuple[int, int, int], kernel: Kernel) -> None:
    project(_signal(*shape), kernel)


def _against_algorithm_1() -> None:
    cube = _signal(48, 100, 50)
    start = time.process_time()
    kernel = dense.kernel_matrix(cube, "linear")
    literal = dense.algorithm_1(kernel, 100, tolerance=1e-6)
    slow = time.process_time() - start
    fast = cpu_seconds(partial(project, cube))
    ours = project(cube)
    reached = dense.objective(kernel, ours.slot_positions, ours.profiles)
    excess = reached / dense.objective(kernel, *literal) - 1
    report("linear, N = 4,800: objective above Algorithm 1's, relative", excess, at_most=1e-6)
    report(f"linear, N = 4,800 ({fast:.3f} s): times faster than it", slow / fast, at_least=100)


def _at_the_papers_size() -> None:
    cube = _signal(*PAPER_SHAPE)
    rows = cube.reshape(-1, cube.shape[2])
    seconds = cpu_seconds(partial(project, cube))
    product = cpu_seconds(lambda: rows.T @ rows)
    label = "linear, 180 × 1,440 × 250"
    report(f"{label} ({seconds:.2f} s): time over one XᵀX", seconds / product, at_most=4)
    peak = peak_bytes(_project_signal, PAPER_SHAPE, Kernel.LINEAR)
    report(f"{label}: peak memory over the data's", peak / cube.nbytes, at_most=3)


def _against_scikit_learn() -> None:
    cube = _signal(50, 100, 50)
    rows = cube.reshape(-1, 50)
    k = neighborhood_size(MAX_ANCHORS, 50, 100)
    peers = [
        (Kernel.RBF, KernelPCA(2, kernel="rbf", gamma=1 / (2 * 50), random_state=0), 5),
        (Kernel.ISOMAP, Isomap(n_neighbors=k), 5),
        (Kernel.LLE, LocallyLinearEmbedding(n_neighbors=k, reg=LLE_RIDGE, random_state=0), 1),
        (Kernel.LAPLACIAN, SpectralEmbedding(n_neighbors=k, random_state=0), 1),
    ]
    for kernel, peer, target in peers:
        ours = cpu_seconds(partial(project, cube, kernel))
        theirs = cpu_seconds(partial(peer.fit, rows), 1 if kernel is Kernel.ISOMAP else 3)
        label = f"{kernel}, N = 5,000 ({ours:.2f} s): times faster than scikit-learn"
        report(label, theirs / ours, at_least=target)


def _on_a_long_log() -> None:
    cube = _signal(180, 1440, 50)
    for kernel in Kernel:
        report(f"{kernel}, 259,200 × 50: seconds", cpu_seconds(partial(project, cube, kernel), 1))
