"""A small fighting-game scene: a stage under a panning camera, two fighters, highlights and a HUD.

Lengths are in frame heights. Everything is point-sampled, so edges are jagged as a console's are.
"""

import numpy as np

from console_maths import Array

PAN = 0.25  # How far the camera swings each way.
DIGITS = ["111101101101111", "010110010010111", "111001111100111", "111001111001111", "101101111001001",
          "111100111001111", "111100111101111", "111001001001001", "111101111101111", "111101111001111"]


class Arena:
    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self.margin = int(PAN * height) + 1
        y, x = np.mgrid[0:height, -self.margin:width + self.margin]
        self.x: Array = (x + 0.5 - width / 2) / height
        self.y: Array = (y + 0.5) / height
        self.backdrop, self.backdrop_depth = self._paint_stage()

    def _paint_stage(self) -> tuple[Array, Array]:
        x, y = self.x, self.y
        sky = np.clip(y / 0.75, 0, 1)[..., None]
        picture = (1 - sky) * [0.02, 0.08, 0.30] + sky * [0.26, 0.33, 0.40]
        clouds = np.sin(x * 7 + np.sin(y * 23) * 0.9) * np.sin(y * 17 + np.sin(x * 5)) + 0.3 * np.sin(x * 31 + y * 57)
        picture += (np.clip(clouds - 0.35, 0, 1) * np.clip(1 - y * 2, 0, 1))[..., None] * [0.33, 0.28, 0.16]
        depth = np.full(x.shape, 200.0)
        picture[np.hypot(x - 0.48, y - 0.2) < 0.05] = [4.0, 3.2, 1.8]
        rng = np.random.default_rng(1)
        grit = rng.uniform(0.85, 1.15, (256, 256))[(y * 300).astype(int) % 256, (x * 300 + 999).astype(int) % 256]
        hills = [(0.52, 5, [0.08, 0.13, 0.20], 80), (0.64, 8, [0.04, 0.13, 0.08], 40), (0.78, 11, [0.03, 0.09,
                                                                                                   0.02], 20)]
        for top, pace, colour, distance in hills:
            inside = y > top + 0.05 * np.sin(x * pace + top * 9) + 0.03 * np.abs(np.sin(x * pace * 2.3))
            picture[inside] = grit[inside][:, None] * colour
            depth[inside] = distance
        deck = (y > 0.66) & (y < 0.8) & (np.abs(x) < 0.62 - (y - 0.66) * 1.1)
        bricks = np.where(((y * 36) % 1 < 0.14) | ((x * 14 + np.floor(y * 36) / 2) % 1 < 0.06), 0.45, 1) * grit
        picture[deck] = bricks[deck][:, None] * [0.17, 0.10, 0.06]
        turf = deck & (y < 0.68)
        picture[turf] = grit[turf][:, None] * [0.07, 0.24, 0.03]
        depth[deck] = 6
        for centre, top, slope in ((-0.36, 0.47, 0.06), (0.36, 0.47, -0.06), (0.0, 0.31, 0.0)):
            ledge = (np.abs(x - centre) < 0.14) & (np.abs(y - top - (x - centre) * slope) < 0.008)
            picture[ledge], depth[ledge] = [0.36, 0.33, 0.28], 6
        for centre in (-0.55, 0.55):
            post = (np.abs(x - centre - (y - 0.66) * centre * -0.1) < 0.004) & (y > 0.56) & (y < 0.66)
            lamp = np.hypot(x - centre * 1.01, y - 0.55) < 0.016
            picture[post], picture[lamp], depth[post | lamp] = [0.02, 0.02, 0.02], [0.5, 2.2, 3.0], 6
        return picture, depth

    def _pan(self, time: float) -> int:
        return int(round(PAN * self.height * np.sin(time * 1.4)))

    @staticmethod
    def _fighter(side: int, time: float) -> tuple[float, float]:
        return (side * (0.24 + 0.14 * np.sin(time * 3.1 + side)), 0.595 - 0.2 * max(np.sin(time * 4.3 + side * 1.3), 0))

    def fighters_in_view(self, time: float) -> list[tuple[float, float]]:
        """Where each fighter is, across from the middle of the frame and down from its top."""
        return [(x - self._pan(time) / self.height, y) for x, y in (self._fighter(side, time) for side in (-1, 1))]

    def frame(self, time: float) -> tuple[Array, Array]:
        """The scene's linear light, and its depth in metres."""
        left = self.margin + self._pan(time)
        window = np.s_[:, left:left + self.width]
        picture, depth = self.backdrop[window].copy(), self.backdrop_depth[window].copy()
        x, y = self.x[window], self.y[window]

        def ball(cx: float, cy: float, radius: float, colour: list[float], lit: bool = True) -> None:
            rows = slice(max(int((cy - radius) * self.height), 0), int((cy + radius) * self.height) + 1)
            dx, dy = (x[rows] - cx) / radius, (y[rows] - cy) / radius
            inside = dx * dx + dy * dy < 1
            shade = np.clip(0.7 + 0.3 * dx - 0.45 * dy, 0.15, 1.3) if lit else np.ones(dx.shape)
            shine = 1.5 * np.exp(-((dx - 0.35) ** 2 + (dy + 0.45) ** 2) * 40) * lit
            picture[rows][inside] = (shade[..., None] * colour + shine[..., None])[inside]
            depth[rows][inside] = 6

        for side, suit in ((-1, [0.40, 0.02, 0.02]), (1, [0.03, 0.10, 0.42])):
            cx, cy = self._fighter(side, time)
            for foot in (-1, 1):
                ball(cx + foot * (0.028 + 0.012 * np.sin(time * 14)), cy + 0.048, 0.019, [0.10, 0.04, 0.02])
            ball(cx, cy, 0.05, suit)
            ball(cx - side * 0.008, cy - 0.074, 0.034, [0.42, 0.25, 0.16])
            ball(cx - side * 0.026, cy - 0.08, 0.006, [0.0, 0.0, 0.0], lit=False)
            ball(cx - side * (0.062 + 0.02 * np.sin(time * 9)), cy - 0.012, 0.017, [0.42, 0.42, 0.42])
        for spark in range(12):
            age = (time * 1.3 + spark / 12) % 1
            ball(0.2 * age * np.cos(spark * 2.4), 0.5 + 0.2 * age * np.sin(spark * 2.4), 0.012 * (1.1 - age),
                 [5.0, 2.0, 0.3], lit=False)
        return picture, depth

    def draw_hud(self, display: Array, time: float) -> Array:
        """Draws the HUD on an sRGB picture, and returns its mask."""
        mask = np.zeros(display.shape[:2])
        unit = self.height / 108

        def box(left: float, top: float, width: float, height: float, colour: tuple[float, float, float]) -> None:
            area = np.s_[round(top * unit):round((top + height) * unit),
                         round(left * unit):round((left + width) * unit)]
            display[area], mask[area] = colour, 1

        def number(left: float, top: float, cell: float, text: str) -> None:
            for place, digit in enumerate(text):
                for i, lit in enumerate(DIGITS[int(digit)]):
                    if lit == "1":
                        box(left + (place * 4 + i % 3) * cell, top + i // 3 * cell, cell, cell, (1, 1, 1))

        middle = self.width / unit / 2
        for left, colour, pace in ((middle - 46, (0.85, 0.15, 0.15), 9), (middle + 10, (0.2, 0.4, 0.95), 14)):
            box(left, 91, 36, 13, (0.1, 0.1, 0.14))
            box(left + 1, 92, 11, 11, colour)
            box(left + 4, 94, 5, 5, (0.95, 0.78, 0.62))
            number(left + 15, 93.5, 1.6, f"{int(time * pace) % 1000:03}")
        box(middle * 2 - 24, 3, 21, 9, (0.1, 0.1, 0.14))
        number(middle * 2 - 20.5, 4.5, 1.2, f"{(420 - int(time)) % 1000:03}")
        return mask
