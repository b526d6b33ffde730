"""LUT files in the forms that Unity, Resolve and ReShade give them."""

from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from support import fails, max_error, noise, process, smashpost, write_cube, write_image

PIXELS = noise(16, 16)


def strip(nodes):
    """Neutral, as Unreal and ReShade lay it out."""
    green, blue, red = np.meshgrid(*[np.linspace(0, 255, nodes)] * 3, indexing="ij")
    return np.stack([red, green, blue], -1).reshape(nodes, -1, 3)


def saved(name, picture, **options):
    Image.fromarray(np.rint(picture).astype(np.uint8)).save(name, **options)
    return name


@pytest.mark.parametrize("nodes", [16, 32])
def test_green_may_run_upwards_and_a_negative_is_still_a_negative(nodes):
    assert max_error(process([PIXELS], "-lut", saved("unity.png", strip(nodes)[::-1] * 0.8)), PIXELS * 0.8) <= 1
    assert max_error(process([PIXELS], "-lut", saved("negative.png", 255 - strip(nodes))), 255 - PIXELS) <= 1


def test_a_look_with_no_colour_names_the_option():
    saved("grey.png", np.repeat(strip(32) @ [[0.2], [0.3], [0.5]], 3, -1))
    assert "-lut-layout unreal" in smashpost(write_image("in.png", PIXELS), "-lut grey.png out.png").stderr
    assert "warning" not in smashpost("in.png -lut grey.png -lut-layout unreal -y out.png").stderr
    assert "warning" not in smashpost("in.png -y out.png -lut", saved("neutral.png", strip(16))).stderr
    for weights, warns in (([0.3, 0.59, 0.11], False), ([0.2, 0.3, 0.5], True)):
        tinted = saved("tinted.png", strip(16) @ np.outer(weights, [1, 0.8, 0.4]))
        assert ("-lut-layout" in smashpost("lut info", tinted).stderr) == warns


@pytest.mark.parametrize("flags, expected", [("LUT_IN_VIDEO_RANGE", (16 + PIXELS * (219 / 255))**2 / 255),
                                             ("LUT_OUT_VIDEO_RANGE", (PIXELS**2.0 / 255 - 16) * 255 / 219)])
def test_video_range(flags, expected):
    path = write_cube("video.cube", lambda colours: colours**2, 33)
    path.write_text(flags + "\n" + path.read_text())
    assert max_error(process([PIXELS], "-lut video.cube"), np.clip(expected, 0, 255)) <= 1


def test_an_atlas():
    saved("atlas.png", np.vstack([strip(32), 255 - strip(32), strip(32) / 2]))
    for row, expected in [("", PIXELS), ("-lut-row 2", 255 - PIXELS), ("-lut-row 3", PIXELS / 2)]:
        assert max_error(process([PIXELS], "-lut atlas.png", row), expected) <= 1
    assert "-lut-row" in smashpost("lut info atlas.png").stderr
    fails("lut info atlas.png -lut-row 4", naming=["atlas.png", "3 LUTs"])
    fails("lut info", saved("screenshot.png", noise(768, 1024)), naming=["screenshot.png", "not a LUT"])


def test_other_image_formats_are_read_or_named():
    for name in ("strip.bmp", "strip.tga"):
        assert max_error(process([PIXELS], "-lut", saved(name, strip(16))), PIXELS) <= 1
    for name, kind in [("strip.tiff", "TIFF"), ("strip.webp", "WebP"), ("strip.gif", "GIF")]:
        fails("lut info", saved(name, strip(16)), naming=[name, kind, "PNG"])


def test_limits_are_named():
    fails("lut info", saved("wide.png", np.zeros((1, 1100000))), naming=["wide.png", "16384"])
    Path("long.spi1d").write_text("Version 1\nFrom 0 1\nLength 70000\nComponents 1\n{\n" + "0.5\n" * 70000 + "}\n")
    fails("lut info long.spi1d", naming=["long.spi1d", "65536"])
