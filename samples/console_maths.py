"""The game's post-processing in NumPy, in double precision.

It shares no code with smashpost. The sample generator uses it to play the console, and the tests use it as their
source of expected values. Pictures are arrays of shape (height, width, 3); cubes are indexed [blue, green, red].
"""

import struct
from collections.abc import Callable

import numpy as np
import numpy.typing as npt

Array = npt.NDArray[np.float64]

DEFAULT_CURVE = np.array([0, 15, 30, 46, 64, 82, 101, 121, 140, 158, 176, 193, 209, 224, 240, 255]) / 255
NODES = np.linspace(0, 1, 16)
LUT_WEIGHT = 0.99961
GAIN = 1.3703
LUMA = np.array([0.2126, 0.7152, 0.0722])


def srgb(linear: Array) -> Array:
    v = np.clip(linear, 0, 1)
    return np.where(v <= 0.0031308, v * 12.92, 1.055 * v ** (1 / 2.4) - 0.055)


def linearise(display: Array) -> Array:
    v = np.maximum(display, 0)
    return np.where(v <= 0.04045, v / 12.92, ((v + 0.055) / 1.055) ** 2.4)


def identity_cube(size: int = 16) -> Array:
    axis = np.linspace(0, 1, size)
    blue, green, red = np.meshgrid(axis, axis, axis, indexing="ij")
    return np.stack([red, green, blue], axis=-1)


def default_curve(encoded: Array) -> Array:
    return np.asarray(np.interp(encoded, NODES, DEFAULT_CURVE))


def trilinear(cube: Array, colours: Array) -> Array:
    position = np.clip(colours, 0, 1) * (len(cube) - 1)
    low = np.minimum(position.astype(int), len(cube) - 2)
    fraction = position - low
    result = np.zeros(colours.shape)
    for corner in np.ndindex(2, 2, 2):
        index = low + corner
        weight = np.where(corner, fraction, 1 - fraction).prod(axis=-1, keepdims=True)
        result += weight * cube[index[..., 2], index[..., 1], index[..., 0]]
    return result


def final_pass(linear: Array, cube: Array | None = None) -> Array:
    """Linear in, linear out. With no cube, the default stage LUT."""
    encoded = np.maximum(linear, 0) ** 0.454545
    graded = default_curve(encoded) if cube is None else trilinear(cube, encoded)
    return np.asarray((((graded - encoded) * LUT_WEIGHT + encoded) * GAIN) ** 2.2)


def undo(display: Array) -> Array:
    """The linear scene behind a capture that was made with the default stage LUT."""
    graded = linearise(np.clip(display, 0, 1)) ** (1 / 2.2) / GAIN
    return np.asarray(np.interp(graded, (DEFAULT_CURVE - NODES) * LUT_WEIGHT + NODES, NODES) ** (1 / 0.454545))


def resize(picture: Array, height: int, width: int, offset: tuple[int, int] = (0, 0)) -> Array:
    """One bilinear tap a pixel, moved by `offset` source texels, with clamped edges."""
    for axis, count in enumerate((height, width)):
        size = picture.shape[axis]
        position = np.clip((np.arange(count) + 0.5) * size / count - 0.5 + offset[axis], 0, size - 1)
        low = position.astype(int)
        fraction = (position - low).reshape((-1, 1, 1) if axis == 0 else (1, -1, 1))
        picture = picture.take(low, axis) * (1 - fraction) + picture.take(np.minimum(low + 1, size - 1),
                                                                          axis) * fraction
    return picture


def bloom(scene: Array, threshold: float = 0.4625) -> Array:
    """The light that the game adds to `scene`."""
    height, width = scene.shape[:2]
    quarter = max(height // 4, 1), max(width // 4, 1)
    level = np.clip(resize(scene, *quarter), 0, 1)
    peak = np.maximum(level.max(axis=-1, keepdims=True), 0.001)
    level = level / peak * np.maximum(peak - threshold, 0) * 6
    total = np.zeros(level.shape)
    for weight in (0.32, 0.10, 0.20, 0.25):
        size = max(level.shape[0] // 2, 1), max(level.shape[1] // 2, 1)
        taps = [resize(level, *size, (y, x)) * (2 - abs(y)) * (2 - abs(x)) for y in (-1, 0, 1) for x in (-1, 0, 1)]
        level = np.sum(taps, axis=0) / 16
        total += weight * resize(level, *quarter)
    return resize(resize(np.clip(total, 0, 1) ** 2.2, max(height // 2, 1), max(width // 2, 1)), height, width)


def stage_lut_for(look: Callable[[Array], Array]) -> Array:
    """The 16-node stage LUT that applies `look` after the default curve, rounded to 8 bits as the game stores it."""
    return np.asarray(np.round(np.clip(look(default_curve(identity_cube())), 0, 1) * 255) / 255)


def nutexb(cube: Array) -> bytes:
    """A 16-node cube as the game's color_grading_lut.nutexb."""

    def deposit(value: int, mask: int) -> int:
        bits = [bit for bit in range(16) if mask >> bit & 1]
        return sum((value >> i & 1) << bit for i, bit in enumerate(bits))

    texels = bytearray(16384)
    for z, y, x in np.ndindex(16, 16, 16):
        offset = deposit(x, 0x012C) + deposit(y, 0x20D0) + deposit(z, 0x1E00)
        texels[offset:offset + 4] = bytes([*np.round(cube[z, y, x] * 255).astype(int), 255])
    footer = struct.pack("<4s64s9I4s2H", b" XNT", b"color_grading_lut", 16, 16, 16, 0x400, 8, 1, 0x1000, 1, 16384,
                         b" XET", 1, 2)
    return bytes(texels) + struct.pack("<16I", 16384, *[0] * 15) + footer
