"""The baseline: a vectorised Kress-Nystrom solver for an ellipse, in SciPy with LAPACK.

Usage: scipy_nystrom.py REFERENCE.json TOLERANCE

Finds the fewest nodes that meet the tolerance against the reference file, globally and in the
shadow, and prints the best time of a solve on those nodes as JSON. The search is not timed.
"""

import json
import sys
import time

import numpy as np
from scipy import linalg, special


def symmetric(upper: np.ndarray, above_diagonal: np.ndarray) -> np.ndarray:
    matrix = np.zeros(above_diagonal.shape)
    matrix[above_diagonal] = upper
    return matrix + matrix.T


def solve(problem: dict, nodes: int) -> np.ndarray:
    """The current times the curve's speed, at t = 2 pi j / nodes, by the combined-field equation."""
    k, a, b = problem["k"], problem["shape"]["a"], problem["shape"]["b"]
    h = 2 * np.pi / nodes
    t = h * np.arange(nodes)
    x, y = a * np.cos(t), b * np.sin(t)
    normal_x, normal_y = b * np.cos(t), a * np.sin(t)
    speed = np.hypot(normal_x, normal_y)

    # Kress's rule for the logarithm amounts to replacing Y by Y + w J, with a circulant w.
    w = np.fft.irfft(np.r_[0, -nodes / np.arange(1, nodes // 2 + 1)], nodes) / np.pi
    w[1:] -= np.log(4 * np.sin(t[1:] / 2) ** 2) / np.pi
    correction = linalg.circulant(w)

    # The Bessel functions are symmetric, so each is evaluated on one triangle.
    dx, dy = x[:, None] - x, y[:, None] - y
    above = np.less.outer(t, t)
    kr = k * np.sqrt(dx[above] ** 2 + dy[above] ** 2)
    j0, j1 = special.j0(kr), special.j1(kr)
    w_above = correction[above]
    y0 = symmetric(special.y0(kr) + w_above * j0, above)
    y1 = symmetric((special.y1(kr) + w_above * j1) / kr, above)
    j0, j1 = symmetric(j0, above), symmetric(j1 / kr, above)

    slope = dx * (h * k * k / 4 * normal_x)[:, None] + dy * (h * k * k / 4 * normal_y)[:, None]
    weight = h * k / 4 * speed
    matrix = np.empty((nodes, nodes), complex)
    matrix.real = slope * y1 + weight[:, None] * j0
    matrix.imag = weight[:, None] * y0 - slope * j1
    y0_limit = 2 / np.pi * (np.log(k * speed / 2) + np.euler_gamma) + w[0]
    np.fill_diagonal(matrix, 0.5 - h * a * b / (4 * np.pi * speed**2) + weight * (1 + 1j * y0_limit))

    angle = np.radians(problem["incidenceDeg"])
    incident = np.exp(1j * k * (np.cos(angle) * x + np.sin(angle) * y))
    data = 1j * k * (np.cos(angle) * normal_x + np.sin(angle) * normal_y - speed) * incident
    # The transpose is in LAPACK's order, so nothing is copied.
    factors = linalg.lu_factor(matrix.T, overwrite_a=True, check_finite=False)
    return linalg.lu_solve(factors, data, trans=1, check_finite=False)


def error(reference: dict, nodal: np.ndarray) -> float:
    """The larger of the global and the shadow error."""
    current = {key: np.array(values) for key, values in reference["current"].items()}
    shape, t = reference["problem"]["shape"], current["t"]
    modes = np.fft.fftfreq(nodal.size, 1 / nodal.size)
    interpolated = np.exp(1j * np.outer(t, modes)) @ np.fft.fft(nodal) / nodal.size
    exact = current["re"] + 1j * current["im"]
    difference = interpolated / np.hypot(shape["a"] * np.sin(t), shape["b"] * np.cos(t)) - exact
    weights = (current["weight"], current["weight"] * current["shadow"])
    return max(np.sqrt(w @ abs(difference) ** 2 / (w @ abs(exact) ** 2)) for w in weights)


def fewest_nodes(reference: dict, tolerance: float) -> int:
    """Bisects over even numbers, round the 4 k max|speed| nodes at which the rule converges."""
    problem = reference["problem"]
    modes = 2 * problem["k"] * max(problem["shape"]["a"], problem["shape"]["b"])
    too_few, enough = int(0.9 * modes), int(1.05 * modes) + 30
    while enough - too_few > 1:
        middle = (too_few + enough) // 2
        if error(reference, solve(problem, 2 * middle)) <= tolerance:
            enough = middle
        else:
            too_few = middle
    return 2 * enough


def main(path: str, tolerance: float) -> None:
    with open(path, encoding="utf-8") as file:
        reference = json.load(file)
    nodes = fewest_nodes(reference, tolerance)
    times = []
    for _ in range(3):
        start = time.perf_counter()
        nodal = solve(reference["problem"], nodes)
        times.append(time.perf_counter() - start)
    reached = error(reference, nodal)
    if not reached <= tolerance:
        sys.exit(f"The baseline reached only {reached:.1e} on {nodes} nodes.")
    print(json.dumps({"seconds": min(times), "nodes": nodes, "error": reached}))


if __name__ == "__main__":
    main(sys.argv[1], float(sys.argv[2]))
