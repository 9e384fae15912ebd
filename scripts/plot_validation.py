#!/usr/bin/env python3
"""Runs the physics tests on the CPU and draws what they measure as docs/images/validation.png.

Needs matplotlib.
"""

import csv
import os
import subprocess
import tempfile
from pathlib import Path

from matplotlib import pyplot
from matplotlib.axes import Axes

ROOT: Path = Path(__file__).resolve().parent.parent
# A series' name, its title, its axes, and what it is compared with.
PANELS: list[tuple[str, str, str, str, str]] = [
    ("vortex", "Taylor–Green vortex", "time (s)", "amplitude / start", "no viscosity"),
    ("viscous-vortex", "The same at 0.02 m²/s", "time (s)", "amplitude / start", "exp(−2π²νt)"),
    ("sloshing", "Sloshing", "periods", "centre of mass / start", "linear theory"),
    ("front", "Dam-break front", "T = t·√(2g/a)", "front / a", "Martin and Moyce (1952)"),
    ("column", "Still column", "height (m)", "pressure (Pa)", "ρg × depth"),
    ("energy", "dam-break-20k", "time (s)", "energy / start", "no loss"),
    ("channel", "Channel flow", "x (m)", "speed (m/s)", "Poiseuille"),
    ("drop", "Oscillating drop", "periods", "stretch / start", "Rayleigh"),
]


def draw(axes: Axes, path: Path, reference: str) -> None:
    with path.open(newline="") as file:
        rows: list[list[float]] = sorted([float(cell) for cell in row] for row in csv.reader(file))
    x, measured, expected = zip(*rows)
    axes.plot(x, expected, color="#444444", linewidth=1, label=reference)
    axes.plot(x, measured, ".", color="#1f77d0", markersize=7 if len(x) < 50 else 3, label="vorofluid")
    if path.stem == "vortex":
        axes.set_ylim(0, 1.1)
    axes.legend(fontsize=8)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        command: list[str] = ["cargo", "test", "--test", "physics", "--"]
        filters: list[str] = ["water::cpu", "shear::cpu::a_vortex", "materials::cpu::channel", "materials::cpu::a_drop"]
        subprocess.run(command + filters, cwd=ROOT, env=os.environ | {"VOROFLUID_SERIES": folder}, check=True)
        figure, grid = pyplot.subplots(2, 4, figsize=(14, 6.4), layout="constrained")
        for axes, (name, title, x_label, y_label, reference) in zip(grid.flat, PANELS):
            draw(axes, Path(folder) / f"{name}.csv", reference)
            axes.set(title=title, xlabel=x_label, ylabel=y_label)
        figure.savefig(ROOT / "docs/images/validation.png", dpi=90)


if __name__ == "__main__":
    main()
