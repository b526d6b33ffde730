"""mpv shaders as people publish them. FFmpeg's libplacebo filter says what is right."""

from pathlib import Path

import numpy as np
import pytest

import console_maths as maths
from support import (ROOT, fails, ffmpeg, make_clip, max_error, mean_error, noise, process, read_image, smashpost,
                     write_image)

PIXELS = noise(32, 48)
GREY = np.full((8, 8, 3), 180, np.uint8)
MAIN = "//!HOOK MAIN\n//!BIND HOOKED"
INVERT = "return 1.0 - HOOKED_tex(HOOKED_pos);"


def one_pass(header, body):
    return f"{header}\n\nvec4 hook() {{\n  {body}\n}}\n"


def shader(name, body, header=MAIN, more=""):
    Path(name).write_text("// A comment.\n" + one_pass(header, body) + more, "utf-8-sig", newline="\r\n")
    return f"-shader {name}"


def test_user_shaders_run_in_order_on_display_values():
    expected = (255.0 - PIXELS) * np.where(np.arange(32) % 3 == 2, 0.5, 1)[:, None, None]
    scanlines = ROOT / "samples" / "shaders" / "scanlines.glsl"
    assert max_error(process([PIXELS] * 5, shader("invert.glsl", INVERT), "-shader", scanlines), expected) < 0.8
    half = shader("half.glsl", "return HOOKED_tex(HOOKED_pos) * 0.5;",
                  "//!HOOK LINEAR\n//!BIND HOOKED\n//!WIDTH HOOKED.w 2 *")
    assert max_error(process([GREY], half), maths.srgb(maths.linearise(GREY / 255) / 2) * 255) < 0.8


@pytest.mark.parametrize("saved", ["MAIN", "HOOKED"])
def test_a_pass_may_save_the_picture_by_name(saved):
    assert max_error(process([PIXELS], shader("s.glsl", INVERT, f"{MAIN}\n//!SAVE {saved}")), 255 - PIXELS) < 0.8


def test_parameters_take_their_defaults():
    parameters = ("//!PARAM gain\n//!DESC A gain\n//!TYPE DYNAMIC float\n//!MINIMUM 0\n0.5\n\n"
                  "//!PARAM mode\n//!TYPE ENUM DEFINE\nPLAIN\nFANCY\n\n//!PARAM taps\n//!TYPE DEFINE\n2\n\n")
    body = "\n#if mode == PLAIN && taps == 2\nreturn HOOKED_tex(HOOKED_pos) * gain;\n#endif"
    assert max_error(process([PIXELS], shader("p.glsl", body, parameters + MAIN + "\n//!WHEN taps 2 =")),
                     PIXELS / 2) < 0.8


def upscaler(stage):
    """The shape of Anime4K and FSRCNNX: features at the input's size, then a pass that doubles it."""
    when = f"//!WHEN OUTPUT.w {stage}.w / 1.2 > OUTPUT.h {stage}.h / 1.2 > *"
    head = f"//!HOOK {stage}\n//!BIND {stage}\n{when}"
    return (one_pass(f"//!DESC edges\n{head}\n//!SAVE EDGES\n//!COMPONENTS 4",
                     f"return {stage}_texOff(vec2(1, 0)) - {stage}_texOff(vec2(0, -1));") +
            one_pass(f"//!DESC double\n{head}\n//!BIND EDGES\n//!WIDTH {stage}.w 2 *\n//!HEIGHT {stage}.h 2 *",
                     f"return vec4({stage}_tex({stage}_pos).rgb * 0.8 + 0.1 + EDGES_tex(EDGES_pos).rgb * 0.1, 1);"))


@pytest.mark.parametrize("stage, source", [("MAIN", "in.png"), ("LUMA", "in.y4m")])
@pytest.mark.parametrize("size", ["256x144", "320x180"])
def test_upscalers_match_libplacebos_renderer(stage, source, size):
    layout = "rgba" if stage == "MAIN" else "yuv420p"
    make_clip(source, "-frames:v 1 -vf eq=saturation=0.5 -pix_fmt", layout, sound=False)
    Path("up.glsl").write_text(upscaler(stage))
    width, height = size.split("x")
    ffmpeg(f"-init_hw_device vulkan -i {source} -vf setparams=color_trc=iec61966-2-1:color_primaries=bt709,hwupload,"
           f"libplacebo=w={width}:h={height}:custom_shader_path=up.glsl:format=rgba:colorspace=gbr:range=pc:"
           "dithering=none,hwdownload,format=rgba expected.png")
    assert "warning" not in smashpost(source, "-shader up.glsl -size", size, "-frames:v 1 out.png").stderr
    smashpost(source, "-size", size, "plain.png")
    expected = read_image("expected.png")
    assert mean_error(read_image("out.png"), expected) < 1 and mean_error(read_image("plain.png"), expected) > 5


def test_luma_and_chroma_hooks_fire_on_rgb_too():
    assert max_error(process([GREY], shader("luma.glsl", INVERT, "//!HOOK LUMA\n//!BIND HOOKED")), 255 - GREY) < 0.8
    grey = process([PIXELS], shader("chroma.glsl", "return vec4(128.0 / 255.0);", "//!HOOK CHROMA\n//!BIND HOOKED"))
    assert max_error(grey, (PIXELS @ [0.2126, 0.7152, 0.0722])[..., None]) < 1  # A rounding, and three of half floats.


@pytest.mark.parametrize("header", ["//!HOOK NATIVE\n//!BIND NATIVE", "//!HOOK MAIN\n//!BIND NATIVE"])
def test_native_is_yuv_for_a_recording(header):
    ffmpeg("-f lavfi -i color=0x4080c0:s=64x32 -frames:v 1 -pix_fmt yuv420p in.y4m")
    body = "return vec4(NATIVE_tex(NATIVE_pos).xyz * vec3(0.5, 1, 1), 1);"
    Path("native.glsl").write_text(one_pass(header, body))
    ffmpeg("-init_hw_device vulkan -i in.y4m -vf setparams=color_trc=iec61966-2-1:color_primaries=bt709,hwupload,"
           "libplacebo=custom_shader_path=native.glsl:format=rgba:colorspace=gbr:range=pc:dithering=none,"
           "hwdownload,format=rgba expected.png")
    smashpost("in.y4m -shader native.glsl out.png")
    assert max_error(read_image("out.png"), read_image("expected.png")) < 2


def test_a_pass_that_cannot_run_is_named():
    idle = upscaler("MAIN") + one_pass("//!DESC orphan\n//!HOOK MAIN\n//!BIND NOTHING", "return vec4(0);")
    message = smashpost(write_image("in.png", PIXELS), shader("s.glsl", INVERT, more=idle), "out.png").stderr
    assert all(part in message for part in ("warning: s.glsl", '"edges"', '"double"', "-size", '"orphan"'))
    assert "line 2)" not in message and max_error(read_image("out.png"), 255 - PIXELS) < 0.8


@pytest.mark.parametrize("header, body, naming", [(MAIN, "return missing;", ["line 6", "missing"]),
                                                  ("//!HOOK MAIN\n//!BINF HOOKED", "", ["line 3"]),
                                                  ("", "", ["//!HOOK"])])
def test_a_bad_shader_is_named(header, body, naming):
    fails(write_image("in.png", PIXELS),
          shader("good.glsl", INVERT),
          shader("bad.glsl", body, header),
          "-loglevel error out.png",
          naming=["bad.glsl", *naming])
