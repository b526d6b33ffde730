"""The headline job, against ffmpeg's own filters."""

import shlex
import shutil

from footage import FRAMES, STAGE_LUT, cube, derived, fastest_lut3d, game
from measure import DISCARD, FFMPEG, ROOT, SMASHPOST, WORK, Report, megabytes, run, seconds


def ours(clip: str, *options: str) -> float:
    return seconds([*SMASHPOST, clip, "-lut", STAGE_LUT, *options, *DISCARD])


def peer(clip: str, graph: str) -> float:
    return seconds([*FFMPEG, "-i", clip, "-vf", graph, *DISCARD])


def cpu(report: Report) -> None:
    """Regrade and bloom on the CPU path."""
    on_cpu = ("-backend", "cpu")
    report.speed_table()
    regrade = ours(game(), *on_cpu)
    report.speed("Regrade, against `lut3d`", FRAMES, regrade, peer(game(), fastest_lut3d()), 4)
    report.speed("Regrade, against no filter (goal 0.8x)", FRAMES, regrade, peer(game(), "null"), None)
    noisy = derived("noisy.y4m", FRAMES, "-vf", "noise=alls=30:allf=t")
    report.speed("Regrade, noisy footage", FRAMES, ours(noisy, *on_cpu), peer(noisy, fastest_lut3d()), None)
    deep = derived("deep.y4m", FRAMES, "-pix_fmt", "yuv420p10le")
    report.speed("Regrade, 10-bit", FRAMES, ours(deep, *on_cpu), peer(deep, fastest_lut3d("yuv420p10le")), None)
    bright = "'max(val-180,0)*3'"
    bloom = (f"format=gbrp,split[a][b];[b]lutrgb=r={bright}:g={bright}:b={bright},gblur=sigma=20[glow];"
             f"[a][glow]blend=all_mode=addition,lut3d={cube()},format=yuv420p")
    report.speed("`-source render`, against `gblur` bloom and `lut3d`", FRAMES,
                 ours(game(), *on_cpu, "-source", "render"), peer(game(), bloom), 5)
    still = derived("still.png", 1)
    report.speed("One still, PNG to PNG", 1, seconds([*SMASHPOST, still, "-lut", STAGE_LUT, "out.png"], 7),
                 seconds([*FFMPEG, "-i", still, "-vf", f"lut3d={cube()}", "out.png"], 7), 0.5)


def loading(report: Report) -> None:
    """Reading a large .cube."""
    run([SMASHPOST[0], "lut", "convert", STAGE_LUT, "-size", "129", "large.cube", *SMASHPOST[1:]])
    dot = derived("dot.y4m", 1, "-s", "16x16")
    ours, theirs = seconds([*SMASHPOST, dot, "-lut", "large.cube", *DISCARD]), peer(dot, "lut3d=large.cube")
    report.table("Job", "smashpost, s", "`lut3d`, s", "Target")
    report.row("Load a 129³ `.cube`", f"{ours:.2f}", f"{theirs:.2f}", report.target("129³ .cube", ours < theirs,
                                                                                    "less"))


def post_chain(report: Report) -> None:
    """Exposure, a tone mapper and a LUT on float frames."""
    frames = 300
    clip = derived("linear.raw", frames, "-f", "rawvideo", source="linear_%04d.exr")
    raw = ["rawvideo", "-pixel_format", "gbrpf32le", "-video_size", "1920x1080", "-i", clip]
    graph = f"exposure=1,tonemap=hable:desat=0,format=gbrp16le,lut3d={cube()},format=yuv420p"
    theirs = seconds([*FFMPEG, "-f", *raw, "-vf", graph, *DISCARD])
    report.speed_table()
    for exposure, mapper, least in (("2", "hable", 3), ("auto", "agx-punchy", None)):
        options = f"-exposure {exposure} -tonemap {mapper}"
        command = [
            *SMASHPOST, "-input-format", *raw, *options.split(), "-bloom", "off", "-lut",
            cube(), "-backend", "cpu"
        ]
        report.speed(f"`{options}` and a LUT, against `tonemap` and `lut3d`", frames,
                     seconds([*command, "-pix_fmt", "yuv420p", *DISCARD]), theirs, least)


def vulkan(report: Report) -> None:
    """Regrade on Vulkan."""
    idle = [*FFMPEG, "-init_hw_device", "vulkan", "-i", game(), "-vf", "hwupload,libplacebo,hwdownload,format=yuv420p"]
    report.speed_table()
    report.speed("Regrade on Vulkan, against an idle `libplacebo` filter", FRAMES,
                 ours(game(), "-backend", "vulkan"), seconds([*idle, *DISCARD]), 2)


def memory(report: Report) -> None:
    """Peak memory on the CPU path, with no encoder."""
    command = shlex.join([*SMASHPOST, "-", "-lut", STAGE_LUT, "-backend", "cpu", *DISCARD])
    report.table("Clip", "Peak memory, MB", "Target")
    for loops in (1, 10):
        # Later loops leave out the y4m header, which is its first line.
        feed = f"cat {game()}; for ((i = 1; i < {loops}; i++)); do tail -n +2 {game()}; done"
        peak = megabytes(["bash", "-c", f"{{ {feed}; }} | {command}"])
        name = f"{FRAMES * loops} frames"
        report.row(name, f"{peak:.0f}", report.target(name, peak < 300, "under 300"))
    report.row(f"ffmpeg with `lut3d`, {FRAMES} frames",
               f"{megabytes([*FFMPEG, '-i', game(), '-vf', fastest_lut3d(), *DISCARD]):.0f}", "")


def as_filter(report: Report) -> None:
    """The libavfilter filter, against the fastest lut3d graph in the same ffmpeg."""
    ffmpeg = [str(ROOT / "build" / "ffmpeg" / "bin" / "ffmpeg"), *FFMPEG[1:], "-i", game(), "-vf"]
    shutil.copy(STAGE_LUT, WORK / "stage.nutexb")
    graphs = [fastest_lut3d(), f"format=gbrp,lut3d={cube()},format=yuv420p"]
    report.speed_table()
    report.speed("`-vf smashpost`, against `lut3d`", FRAMES,
                 seconds([*ffmpeg, "smashpost=lut=stage.nutexb:backend=cpu", *DISCARD]),
                 min(seconds([*ffmpeg, graph, *DISCARD]) for graph in graphs), 4)
