"""The regrade in other settings, and memory."""

import shlex
import shutil

from effects import CINEMA, peer
from footage import FRAMES, STAGE_LUT, best_source, cube, derived, fastest_lut3d, game, linear_sample
from measure import DISCARD, FFMPEG, ROOT, SMASHPOST, WORK, Command, Report, in_turns, megabytes, run, seconds


def ours(clip: str, *options: str) -> float:
    return seconds([*SMASHPOST, clip, "-lut", STAGE_LUT, "-hud", "off", *options, *DISCARD])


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
    clip = derived("linear.raw", frames, "-f", "rawvideo", source=linear_sample())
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


def through_libplacebo(clip: str, options: str = "") -> Command:
    """With no options the pictures only pass through the filter."""
    graph = f"hwupload,libplacebo{'=' if options else ''}{options},hwdownload,format=yuv420p"
    return [*FFMPEG, "-init_hw_device", "vulkan", "-i", clip, "-vf", graph, *DISCARD]


def vulkan(report: Report) -> None:
    """Regrade on Vulkan."""
    report.speed_table()
    report.speed("Regrade on Vulkan, against an idle `libplacebo` filter", FRAMES,
                 ours(game(), "-backend", "vulkan"), seconds(through_libplacebo(game())), 2)


def memory(report: Report) -> None:
    """Peak memory on the CPU path, with no encoder."""
    report.table("Job", "Peak memory, MB", "Target")
    for job, options in (("`-lut`", ["-lut", STAGE_LUT]), ("`cinema.conf`", ["-config", CINEMA]),
                         ("`-motion-blur`", ["-motion-blur"])):
        clip = game(60)
        command = shlex.join([*SMASHPOST, "-", *options, "-backend", "cpu", *DISCARD])
        for loops in (1, 10):
            # Later loops leave out the y4m header, which is its first line.
            feed = f"cat {clip}; for ((i = 1; i < {loops}; i++)); do tail -n +2 {clip}; done"
            peak = megabytes(["bash", "-c", f"{{ {feed}; }} | {command}"])
            name = f"{job}, {60 * loops} frames"
            report.row(name, f"{peak:.0f}", report.target(name, peak < 250, "under 250"))
    report.row(f"ffmpeg with `lut3d`, {FRAMES} frames",
               f"{megabytes([*FFMPEG, '-i', game(), '-vf', fastest_lut3d(), *DISCARD]):.0f}", "")


def as_filter(report: Report) -> None:
    """The libavfilter filter, against the fastest lut3d graph in the same ffmpeg."""
    ffmpeg = [str(ROOT / "build" / "ffmpeg" / "bin" / "ffmpeg"), *FFMPEG[1:], "-i", game(), "-vf"]
    shutil.copy(STAGE_LUT, WORK / "stage.nutexb")
    graphs = [fastest_lut3d(), f"format=gbrp,lut3d={cube()},format=yuv420p"]
    report.speed_table()
    report.speed("`-vf smashpost`, against `lut3d`", FRAMES,
                 seconds([*ffmpeg, "smashpost=lut=stage.nutexb:hud=off:backend=cpu", *DISCARD]),
                 min(seconds([*ffmpeg, graph, *DISCARD]) for graph in graphs), 4)


def moving_strength(report: Report) -> None:
    """A LUT's strength that changes on every frame, in the FFmpeg filter at 720p."""
    clip = derived("720p.y4m", FRAMES, "-vf", "scale=1280:720:flags=lanczos", source=best_source()[1])
    shutil.copy(STAGE_LUT, WORK / "stage.nutexb")
    shutil.copy(ROOT / "samples" / "luts" / "night.nutexb", WORK / "baked.nutexb")
    # Each command is half a frame early, so that rounding cannot put it after its frame.
    (WORK / "strength.txt").write_text("".join(
        f"{max(i - 0.5, 0) / 60:.4f} smashpost lut_strength {(i + 1) / (FRAMES + 1):.4f};\n" for i in range(FRAMES)))
    ffmpeg = [str(ROOT / "build" / "ffmpeg" / "bin" / "ffmpeg"), *FFMPEG[1:], "-i", clip, "-vf"]
    report.speed_table()
    for name, more in (("", ""), (" with `-hud off`", ":hud=off")):
        graph = f"smashpost=lut=stage.nutexb:baked_lut=baked.nutexb:lut_strength=0.5:backend=cpu{more}"
        moving, steady = in_turns([*ffmpeg, f"sendcmd=f=strength.txt,{graph}", *DISCARD], [*ffmpeg, graph, *DISCARD])
        report.speed(f"A moving strength{name}, against a steady one", FRAMES, moving, steady, 1 / 2.5)
