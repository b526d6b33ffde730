#!/usr/bin/python3
"""Writes the stage LUTs in samples/luts."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from console_maths import LUMA, Array, nutexb, stage_lut_for


def luma(colours: Array) -> Array:
    return np.asarray((colours @ LUMA)[..., None])


def sunset(colours: Array) -> Array:
    """Violet shadows and orange highlights."""
    light = luma(colours)
    return np.asarray(colours * [1.0, 0.86, 0.74] + light * [0.22, 0.02, -0.06] + (1 - light) ** 3 * [0.05, 0.0, 0.12])


def night(colours: Array) -> Array:
    """Dim, cold and pale."""
    return (colours * 0.45 + luma(colours) * 0.55) ** 1.25 * [0.66, 0.82, 1.12]


def handheld(colours: Array) -> Array:
    """The greens of an old handheld's screen."""
    shades = np.array([[0.05, 0.14, 0.05], [0.15, 0.29, 0.14], [0.40, 0.50, 0.08], [0.60, 0.68, 0.22]])
    return np.stack([np.interp(luma(colours)[..., 0], [0, 0.25, 0.5, 0.75], shades[:, c]) for c in range(3)], axis=-1)


LOOKS: dict[str, Callable[[Array], Array]] = {
    "default": lambda colours: colours, "sunset": sunset, "night": night, "handheld": handheld}

if __name__ == "__main__":
    for name, look in LOOKS.items():
        (Path(__file__).parent / "luts" / f"{name}.nutexb").write_bytes(nutexb(stage_lut_for(look)))
