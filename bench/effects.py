"""Each effect on the CPU, against its peer in ffmpeg. Raw frames go in and nothing comes out."""

from footage import FRAMES, STAGE_LUT, cube, derived, fastest_lut3d, game, released, sources
from measure import DISCARD, FFMPEG, ROOT, SMASHPOST, Command, Report, in_turns, seconds

BRIGHT = "'max(val-180,0)*3'"
BLOOM = (f"format=gbrp,split[a][b];[b]lutrgb=r={BRIGHT}:g={BRIGHT}:b={BRIGHT},gblur=sigma=20[glow];"
         "[a][glow]blend=all_mode=addition")
RESIZE = ("setparams=color_primaries=bt709:color_trc=iec61966-2-1:colorspace=bt709,zscale=t=linear,format=gbrpf32le,"
          "zscale=1280:720,zscale=t=iec61966-2-1:m=bt709:r=tv,format=yuv420p")
CINEMA = str(ROOT / "samples" / "presets" / "cinema.conf")

# The options, the peer's name and graph, and the ratio to reach.
JOBS: list[tuple[list[str], str, str, float]] = [
    (["-aa", "fxaa"], "`hqdn3d`", "hqdn3d", 0.8),
    (["-aa", "smaa"], "`hqdn3d`", "hqdn3d", 0.4),
    (["-sharpen", "0.5"], "`cas`", "cas=0.5", 1.5),
    (["-vignette", "0.5"], "`vignette`", "vignette", 2),
    (["-grain", "0.3"], "`noise`", "noise=alls=12:allf=t", 0.5),
    (["-pixelise", "8"], "`pixelize`", "pixelize=8:8", 1),
    (["-size", "1280x720"], "`zscale` in linear light", RESIZE, 1.5),
    (["-lens-distortion", "0.2"], "`lenscorrection`", "lenscorrection=k1=0.2:i=bilinear", 1),
    (["-bloom", "pyramid"], "threshold, `gblur`, `blend`", f"{BLOOM},format=yuv420p", 4),
    (["-bloom", "glow"], "threshold, `gblur`, `blend`", f"{BLOOM},format=yuv420p", 4),
    (["-config", CINEMA], "`hqdn3d`", "hqdn3d", 0.2),
]


def on_cpu(clip: str, *options: str) -> float:
    return seconds([*SMASHPOST, clip, *options, "-backend", "cpu", *DISCARD])


def filtered(clip: str, graph: str) -> Command:
    return [*FFMPEG, "-i", clip, "-vf", graph, *DISCARD]


def peer(clip: str, graph: str) -> float:
    return seconds(filtered(clip, graph))


def regrade_footage(report: Report, name: str, source: str) -> None:
    def clip(suffix: str, frames: int = FRAMES, *options: str) -> str:
        return derived(name.lower() + suffix, frames, *options, source=source)

    def row(job: str, ours: float, theirs: float, least: float | None, frames: int = FRAMES) -> None:
        report.speed(f"{name}: {job}", frames, ours, theirs, least)

    def ours_and_first(*options: str) -> list[Command]:
        return [[*SMASHPOST, *options, *DISCARD], [released(), *SMASHPOST[1:], *options, *DISCARD]]

    raw, deep, short = clip(".y4m"), clip("-deep.y4m", FRAMES, "-pix_fmt", "yuv420p10le"), clip("-short.y4m", 100)
    grade = ["-lut", STAGE_LUT, "-hud", "off"]
    plain = [*grade, "-backend", "cpu"]
    ours, first, theirs = in_turns(*ours_and_first(raw, *plain), filtered(raw, fastest_lut3d()))
    row("`-lut`, against `lut3d`", ours, theirs, 10)
    row("`-lut`, against the first release", ours, first, 1.25)
    ours, theirs = in_turns([*SMASHPOST, deep, *plain, *DISCARD], filtered(deep, fastest_lut3d("yuv420p10le")))
    row("`-lut` in 10 bits, against `lut3d`", ours, theirs, 5)
    ours, first, theirs = in_turns(*ours_and_first(raw, "-source", "render", *plain),
                                   filtered(raw, f"{BLOOM},lut3d={cube()},format=yuv420p"))
    row("`-source render -lut`, against `gblur` bloom and `lut3d`", ours, theirs, 5)
    row("`-source render -lut`, against the first release", ours, first, 1.2)
    ours, first = in_turns(*ours_and_first(short, *grade, "-backend", "vulkan"), runs=3)
    row("`-lut` on Vulkan, against the first release", ours, first, 1, 100)
    x264 = ["-c:v", "libx264", "-preset", "veryfast", "-crf", "16"]
    coded, still = clip("-coded.mkv", FRAMES, *x264), clip(".png", 1)
    ours, theirs = in_turns([*SMASHPOST, coded, *grade, "out.mp4"],
                            [*FFMPEG, "-i", coded, "-vf", fastest_lut3d(), *x264, "out.mp4"], runs=2)
    row("`-lut` from H.264 to H.264, against `lut3d`", ours, theirs, None)
    ours, theirs = in_turns([*SMASHPOST, still, *grade, "out.png"],
                            [*FFMPEG, "-i", still, "-vf", f"lut3d={cube()}", "out.png"], runs=7)
    row("One still, PNG to PNG, against `lut3d`", ours, theirs, 1.2, 1)


def regrade(report: Report) -> None:
    """The stage LUT with `-hud off`, on Smash and then on OpenArena."""
    report.speed_table()
    for name, source in sources().items():
        regrade_footage(report, name, source)


def others(report: Report) -> None:
    """Every other effect, on Smash where its captures are present."""
    report.speed_table()
    peers: dict[str, float] = {}
    for options, name, graph, least in JOBS:
        peers[graph] = peers.get(graph) or peer(game(), graph)
        label = " ".join(options).replace(f"{ROOT}/samples/presets/", "")
        report.speed(f"`{label}`, against {name}", FRAMES, on_cpu(game(), *options), peers[graph], least)
    frames = 30
    short = game(frames)
    depth = derived("depth.png", 1, "-vf", "format=gray16le,geq=lum='65535/(1+19*Y/H)'")
    defocus = ["-depth", depth, "-depth-scale", "20", "-dof-focal-length", "50", "-dof-fstop", "2"]
    for label, options in (("`-motion-blur`", ["-motion-blur"]), ("Depth of field", defocus)):
        report.speed(f"{label}, against software Vulkan", frames, on_cpu(short, *options),
                     seconds([*SMASHPOST, short, *options, "-backend", "vulkan", *DISCARD]), 5)
