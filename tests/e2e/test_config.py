"""-config and -dump-config."""

import re
import shutil
from pathlib import Path

import numpy as np
import pytest

from arena import Arena
from support import (DATA, ROOT, SUNSET, WINE, fails, make_clip, max_error, needs_data, noise, process, smashpost,
                     write_cube, write_image, write_pfm)

REAL = DATA / "conf" / "render.conf"
PIXELS = noise(16, 24)
SEPIA = """// Sepia
cc.colorMatrix: [
    0.393, 0.769, 0.189, 0, // red
    0.349, 0.686, 0.168, 0,
    0.272, 0.534, 0.131, 0,
    0,     0,     0,     1
];
fxaa.enabled: 0; vignette.enabled: false
"""


def settings(*options):
    return dict(re.findall(r'^([\w-]+): "?(.*?)"?;$', smashpost(*options, "-dump-config").stdout.decode(), re.M))


@needs_data
def test_the_real_file_runs_as_it_is():
    scene = Arena(160, 90).frame(0)[0]
    message = smashpost(write_pfm("in.pfm", scene), "-config", REAL, "out.png").stderr
    assert message.count("ssao") == 1 and "warning" not in message
    assert np.array_equal(process([scene], "-config", REAL),
                          process([scene], "-tonemap agx-punchy -bloom off -aa fxaa -sharpen 0.5"))
    assert set(dict(settings("-config", REAL).items() -
                    settings().items())) == {"tonemap", "bloom", "aa", "sharpen", "dof"}


@needs_data
@pytest.mark.parametrize("switches", [r"(enabled|autoexposure): false", r"(\w+): false"])
def test_the_real_file_with_every_effect_on(switches):
    Path("game/data/__internal/textures").mkdir(parents=True)
    shutil.copy(DATA / "luts" / "gpuimage_identity.png", "game/data/__internal/textures/lut.png")
    Path("game/render.conf").write_text(
        re.sub(switches, r"\1: 1", REAL.read_text()).replace("pixelSize: 1", "pixelSize: 2"))
    for i in range(4):
        scene, depth = Arena(160, 90).frame(i / 10)
        write_pfm(f"in{i}.pfm", scene)
        write_pfm(f"z{i}.pfm", depth[..., None].repeat(3, axis=2))
    assert ("depth of field > motion blur > lens distortion > auto exposure > glow > tonemap agx-punchy"
            " > display LUT lut.png > FXAA > sharpen > vignette > grain > pixelise"
            ) in smashpost("in%d.pfm -depth z%d.pfm -config game/render.conf out.mp4").stderr


@pytest.mark.parametrize("encoding, newline", [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"),
                                               ("utf-16", "\r")])
def test_a_file_as_users_save_it(encoding, newline):
    Path("a.conf").write_text(SEPIA, encoding, newline=newline)
    expected = PIXELS @ np.array([[0.393, 0.769, 0.189], [0.349, 0.686, 0.168], [0.272, 0.534, 0.131]]).T
    assert max_error(process([PIXELS], "-config a.conf")[0], np.minimum(expected, 255)) < 0.6


def test_the_command_line_overrides_and_paths_start_from_the_file():
    Path("looks").mkdir()
    Path("looks/a.conf").write_text(
        'lut.enabled: 1;\nlut.file: "luts\\a.cube";\nhdr.tonemapper: "Uncharted";\nlut_strength: 0,5;\n'
        'shader: "a.glsl"; lut-at: "2=b.cube"; hud: "mask.png";')
    found = settings("-config looks/a.conf")
    here = "Z:" * WINE + str(Path("looks").absolute())
    assert [found[key] for key in ("lut", "tonemap", "lut-strength", "lut-at", "hud")
            ] == [f"{here}/luts/a.cube", "hable", "0.5", f"2={here}/b.cube", f"{here}/mask.png"]
    found = settings("-tonemap aces -display-lut /b.cube -shader /b.glsl -config looks/a.conf")
    assert (found["tonemap"], found["shader"]) == ("aces", "Z:" * WINE + "/b.glsl") and "lut" not in found


def test_a_dump_gives_the_same_picture_from_anywhere():
    lut = write_cube("a 声; c.cube" if WINE else 'a "b"; c.cube', lambda colours: colours**2)
    options = [
        "-stage-lut", SUNSET, "-lut", lut, "-hud 0,0,4,4 -vignette 0.7 -vignette-size 0.2,0.1 -grain 0.2 -exposure auto"
    ]
    Path("saved").mkdir()
    smashpost(*options, "-dump-config saved/a.conf")
    assert np.array_equal(process([PIXELS], "-config saved/a.conf"), process([PIXELS], *options))
    assert settings("-config saved/a.conf") == settings(*options)
    fails("-dump-config saved/a.conf", naming=["-y"])
    smashpost(write_image("in.png", PIXELS), *options, "-dump-config b.conf out.png")
    assert Path("out.png").exists() and Path("b.conf").read_text() == Path("saved/a.conf").read_text()


def test_a_misspelt_key_gets_its_line_and_the_nearest():
    Path("a.conf").write_text("/* two\nlines */\nglow.treshold: 1;\n")
    assert "a.conf: line 3: unknown key glow.treshold is ignored; did you mean glow.threshold?" in smashpost(
        "-config a.conf -dump-config").stderr


@pytest.mark.parametrize("text", [
    'hdr.tonemapper: "ACSE";', "hdr.exposure: bright;", "glow.enabled: maybe;", "vignette.size: [1, 2",
    'lut.file: "open', "just words", "cc.colorMatrix: [1, 2];", "config: a.conf;", "sharpen: ;"
])
def test_a_bad_line_is_named(text):
    Path("a.conf").write_text(f"// First\n{text}\n")
    fails(write_image("in.png", PIXELS), "-config a.conf out.png", naming=["a.conf: line 2"])


@pytest.mark.parametrize("preset", sorted((ROOT / "samples" / "presets").iterdir()), ids=lambda path: path.name)
def test_each_preset_runs_without_a_warning(preset):
    clip = make_clip("in.mkv", size="480x270", seconds=0.1, sound=False)
    message = smashpost(clip, "-config", preset, "out.mp4").stderr
    assert "warning" not in message and "nothing to change" not in message


def test_dagons_newer_glow_keys():
    Path("render.conf").write_text("ss.sampleRatio: 1.0;\nglow.enabled: true;\nglow.maxEnergy: 10.0;\n"
                                   "glow.softKnee: 0.5;\nglow.normalizedRadius: 0.25;\nglow.threshold: 1;\n")
    assert "warning" not in smashpost("-config render.conf -dump-config").stderr
    # Flat light comes back from the blur as it went in. Dagon holds the knee to 0.1.
    for light, glow in [(1, 0.1**2 / 0.4), (50, 10 - 1)]:
        flat = np.full((16, 24, 3), light, np.float32)
        result = process([flat], "-config render.conf -bloom-strength 1 -tonemap none", to="gbrpf32le")
        assert abs(result.mean() - light - glow) < 0.004 * light
    assert np.array_equal(
        process([PIXELS * 0.01], "-config render.conf -tonemap aces"),
        process([PIXELS * 0.01], "-config render.conf -tonemap aces -bloom-radius-relative 0 -bloom-radius 4"))


@pytest.mark.parametrize("name", ["smaa-t2x", "taa+fxaa", "SMAA_T2X"])
def test_a_former_name_of_taa_is_refused_as_an_option_and_opens_from_a_file(name):
    fails("-dump-config -aa", name, code=2, naming=[name, "use taa"])
    Path("a.conf").write_text(f'aa: "{name}";')
    assert b'aa: "taa";' in smashpost("-dump-config -config a.conf").stdout


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("option, name, text", [
    ("-config", "a.conf", SEPIA), ("-lut", "a.cube", "LUT_1D_SIZE 2\n0 0 0\n1 1 1\n"),
    ("-timeline", "a.json", '{"matches": []}'), ("-shader", "a.glsl", "//!HOOK MAIN\n")])
def test_utf_16_without_a_byte_order_mark_is_refused_by_name(option, name, text, encoding):
    Path(name).write_text(text, encoding)
    fails(write_image("in.png", PIXELS), option, name, "out.png", naming=[name, "UTF-8"])


def test_text_in_a_windows_code_page_matters_only_in_a_name():
    Path("a.conf").write_text("// café\nsaturation: 0.5;", "cp1252")
    assert b"saturation: 0.5;" in smashpost("-dump-config -config a.conf").stdout
    write_cube("café.cube")
    Path("a.conf").write_text('saturation: 0.5;\nlut: "café.cube";', "cp1252")
    fails("-dump-config -config a.conf", naming=["a.conf", "line 2", "UTF-8"])
