"""
Solve, and watch the iterates
=============================

Five half-planes, and the way that Motzkin's method takes into them. A callback gets each iterate.
"""

import numpy as np
from matplotlib.figure import Figure

import kaczbench as kb

A = np.array([[0.3, 1], [0.3, -1], [-1, 0], [0.1, 1], [0.1, -1]])
b = np.array([0.3, 0.3, 4, 0.4, 0.4])

path = [np.array([6.0, 2.0])]
print(kb.solve(A, b, "motzkin", delta=1.2, x0=path[0], callback=path.append))

figure = Figure(figsize=(5, 3), layout="constrained")
axes = figure.subplots()
grid = np.meshgrid(np.linspace(-5, 7, 400), np.linspace(-3, 3, 200))
axes.contourf(*grid, (np.stack(grid, axis=-1) @ A.T - b).max(axis=-1), levels=[-9, 0], alpha=0.3)
axes.plot(*np.transpose(path), "o-", markersize=3)
axes.set(xlabel="$x_1$", ylabel="$x_2$", aspect="equal")
figure.savefig("solve.png", dpi=150)
