"""Real 3D footage with ground truth, from matches between OpenArena's bots.

The game replays a demo at a fixed step, so every size shows the same instants. The truth is a render three times as
large, averaged down in linear light. Run this file to record any demo that bench/demos lacks.
"""

import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import numpy.typing as npt

from console_maths import linearise, srgb
from measure import FFMPEG, ROOT, WORK

Frames = npt.NDArray[np.uint8]
DEMOS = ROOT / "bench" / "demos"
FINE = 3
BLANK = 6  # A demo's first frames have no world in them.
KINDS = ("point", "native", "h264")

RIDE = "follow 3"
GLIDE = "cl_run 0; g_speed 100; cl_yawspeed 10; +moveleft; +right"
CREEP = "cl_run 0; g_speed 50; cl_yawspeed 3; +forward; +left"
STAND = "wait"


@dataclass(frozen=True)
class Clip:
    level: str
    camera: str
    rate: int = 60  # Frames for each second of the match: more is a gentler camera.
    first_person: bool = False


# What TAA's weights are fitted to, and what they are then checked on. No level is in both.
TUNING = {
    "aggressor": Clip("aggressor", RIDE),
    "shine": Clip("oa_shine", GLIDE),
    "house": Clip("oa_shouse", GLIDE),
    "sleek": Clip("sleekgrinder", RIDE, 180),
    "wrack": Clip("wrackdm17", CREEP),
    "space": Clip("am_spacecont", GLIDE),
    "suspended": Clip("suspended", RIDE, 120),
    "island": Clip("islanddm", CREEP),
    "kaos": Clip("kaos2", STAND),
    "tourney": Clip("czest1tourney", RIDE, first_person=True),
    "yard": Clip("ctf_inyard", GLIDE),
    "sago": Clip("oasago2", RIDE),
    "hydro": Clip("hydronex2", CREEP),
    "gate": Clip("ctf_gate1", RIDE, 240),
    "fort": Clip("oa_ctf4ish", RIDE),
    "bases": Clip("oa_bases3", GLIDE),
    "crypt": Clip("oa_dm4", CREEP),
    "stone": Clip("dm6ish", GLIDE),
    "tower": Clip("oa_rpg3dm2", RIDE, 120),
    "ruin": Clip("ps9ctf", GLIDE),
    "court": Clip("oa_koth1", STAND),
    "cellar": Clip("oa_dm1", RIDE),
    "field": Clip("oasago1", GLIDE),
    "walls": Clip("oa_ctf2", CREEP),
}
CHECKING = {
    "lava": Clip("am_lavaarena", RIDE),
    "thor": Clip("oa_thor", GLIDE),
    "works": Clip("am_underworks2", CREEP),
    "spirit": Clip("oa_spirit3", RIDE, 180),
    "keep": Clip("ps37ctf2", GLIDE),
    "slime": Clip("slimefac", STAND),
}
CLIPS = TUNING | CHECKING


def run_game(home: Path, size: tuple[int, int], script: str, **variables: object) -> None:
    (home / "baseoa" / "script.cfg").write_text(script)
    variables |= dict(fs_homepath=home, net_enabled=0, s_initsound=0, com_introplayed=1, cl_renderer="opengl1",
                      r_fullscreen=0, r_mode=-1, r_customwidth=size[0], r_customheight=size[1])
    settings = [word for name, value in variables.items() for word in ("+set", name, str(value))]
    screen = f"-screen 0 {size[0]}x{size[1]}x24 -nolisten tcp"
    subprocess.run(["xvfb-run", "-a", "-s", screen, "timeout", "600", "/usr/games/openarena", *settings,
                    "+exec", "script.cfg"], check=True, stdin=subprocess.DEVNULL, capture_output=True)


def record(name: str) -> None:
    """Lets the bots spread out, then records a few seconds as a spectator."""
    bots = [f"addbot {bot} 4" for bot in ("major", "sarge", "ayumi", "grism", "gargoyle", "kyonshi")]
    steps = ["wait 30", "team spectator", *bots, "wait 600", CLIPS[name].camera, "wait 50", "g_synchronousClients 1",
             "wait 10", "record match", "wait 320", "stoprecord", "quit"]
    with tempfile.TemporaryDirectory() as folder:
        home = Path(folder)
        (home / "baseoa").mkdir()
        run_game(home, (160, 120), f'set activeAction "{"; ".join(steps)}"\ndevmap {CLIPS[name].level}\n',
                 r_norefresh=1, com_maxfps=60, sv_fps=60, snaps=60, sv_maxclients=8, fraglimit=0)
        shutil.copy(home / "baseoa" / "demos" / "match.dm_71", DEMOS / f"{name}.dm_71")


def decode(path: Path, size: tuple[int, int]) -> Frames:
    raw = subprocess.check_output([*FFMPEG, "-i", str(path), "-sws_flags", "accurate_rnd+full_chroma_int+bicubic",
                                   "-pix_fmt", "rgb24", "-f", "rawvideo", "-"])
    return np.frombuffer(raw, np.uint8).reshape(-1, size[1], size[0], 3)


def encode(path: Path, frames: Frames, *options: str) -> None:
    part = path.with_name(f"part-{path.name}")
    subprocess.run([*FFMPEG, "-f", "rawvideo", "-pixel_format", "rgb24", "-framerate", "60", "-video_size",
                    f"{frames.shape[2]}x{frames.shape[1]}", "-i", "-", *options, str(part)],
                   input=frames.tobytes(), check=True)
    part.rename(path)


def replay(name: str, size: tuple[int, int], count: int, hud: bool = False) -> Frames:
    clip = CLIPS[name]
    with tempfile.TemporaryDirectory() as folder:
        home = Path(folder)
        (home / "baseoa" / "demos").mkdir(parents=True)
        shutil.copy(DEMOS / f"{name}.dm_71", home / "baseoa" / "demos" / "match.dm_71")
        script = f'set activeAction "video match; wait {2 * (BLANK + count + 2)}; stopvideo; quit"\ndemo match\n'
        run_game(home, size, script, cl_aviFrameRate=clip.rate, cl_aviMotionJpeg=0, con_notifytime=0,
                 cg_draw2D=int(hud), cg_thirdPerson=int(not clip.first_person), cg_thirdPersonRange=140,
                 cg_thirdPersonAngle=60, r_textureMode="GL_LINEAR_MIPMAP_LINEAR", r_picmip=0, r_lodbias=-2,
                 r_ignorehwgamma=1, r_gamma=1.5)
        return decode(home / "baseoa" / "videos" / "match.avi", size)[BLANK:BLANK + count]


def mean_of_light(frame: Frames, side: int) -> Frames:
    light = linearise(np.arange(256) / 255).astype(np.float32)[frame]
    mean = light.reshape(frame.shape[0] // side, side, -1, side, 3).mean(axis=(1, 3))
    return np.asarray(np.round(srgb(mean) * 255), np.uint8)


TO_420 = ("-vf", "scale=out_color_matrix=bt709,format=yuv420p", "-colorspace", "bt709")
SIZE = (640, 360)


def rendered(name: str) -> Path:
    """A folder with truth.mkv and a file for each of KINDS: one point of each pixel of the truth, the game's own
    picture at that size, and that picture as a recording."""
    folder = WORK / "clips3d" / name
    if not (folder / "truth.mkv").exists():
        folder.mkdir(parents=True, exist_ok=True)
        native, fine = replay(name, SIZE, 32), replay(name, (SIZE[0] * FINE, SIZE[1] * FINE), 32)
        encode(folder / "native.mkv", native, "-c:v", "ffv1")
        encode(folder / "h264.mkv", native, *TO_420, "-c:v", "libx264", "-preset", "veryfast", "-crf", "18")
        encode(folder / "point.mkv", fine[:, FINE // 2::FINE, FINE // 2::FINE], "-c:v", "ffv1")
        encode(folder / "truth.mkv", np.array([mean_of_light(frame, FINE) for frame in fine]), "-c:v", "ffv1")
    return folder


if __name__ == "__main__":
    DEMOS.mkdir(exist_ok=True)
    for missing in (name for name in CLIPS if not (DEMOS / f"{name}.dm_71").exists()):
        record(missing)
