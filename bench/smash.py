"""Real Smash captures: how well the HUD and the menus are found, and what finding them costs."""

import os
import subprocess
from pathlib import Path

import openarena
from footage import FRAMES, SMASH, STAGE_LUT, fastest_lut3d, smash
from measure import DISCARD, FFMPEG, SMASHPOST, WORK, Report, in_turns, megabytes, run

# What the scorer calls each figure, what the report calls it, and its target. A target under a half is a ceiling.
FIGURES = {
    "hud": (("digits", "Digits kept", 0.97), ("portrait", "Portraits kept", 0.97), ("timer", "Timer kept", 0.95),
            ("name", "Name plates kept", 0.9), ("stock", "Stock icons kept", 0.9), ("tag", "Tags kept", 0.7),
            ("scene", "The scene beside them graded", 0.95), ("kept outside", "Scene kept outside every box", 0.0002)),
    "stages": (("kept in the worst", "Kept in the worst stage with no HUD", 0.0002),),
    "session": (("matches graded", "An evening's match screens graded", 0.97),
                ("others left", "Its other screens left", 0.97)),
}
BROADCAST_FIGURES: dict[str, dict[str, float]] = {
    "masks": {"play graded": 0.995, "other frames left": 0.99, "overlays left": 0.98, "scoreboard": 0.98,
              "camera": 0.98, "frames with steady panels": 1, "banner": 0.95, "score": 0.95, "hit": 0.95, "marker": 0.7,
              "scene": 0.95, "kept outside": 0.001},
    "scan": {"matches found": 1, "extra matches": 0, "stages named": 1, "stages named wrongly": 0},
}


def has_captures() -> bool:
    if not SMASH.is_dir():
        print(f"\nThis section is left out: the Smash captures are not in {SMASH}. Set SMASHPOST_SMASH.")
    return SMASH.is_dir()


def scored(script: str, *words: str | Path) -> list[str]:
    return subprocess.check_output(["/usr/bin/python3", SMASH / script, *words], text=True).splitlines()


def kept_in_openarena() -> float:
    """The largest share of any frame that is kept, in clips of a game that has a HUD of its own."""
    (WORK / "white.cube").write_text("LUT_3D_SIZE 2\n" + "1 1 1\n" * 8)
    worst = 0.0
    for name in openarena.CHECKING:
        openarena.encode(WORK / "other.mkv", openarena.replay(name, (960, 540), 32, hud=True), "-c:v", "utvideo")
        run([*SMASHPOST, "other.mkv", "-stage-lut", "white.cube", "-c:v", "utvideo", "white.mkv"])
        kept = openarena.decode(WORK / "white.mkv", (960, 540)).min(axis=-1) < 250
        worst = max(worst, float(kept.mean(axis=(1, 2)).max()))
    return worst


def scores(report: Report) -> None:
    """What the default options keep and grade on real Smash frames, and in OpenArena."""
    if not has_captures():
        return

    def row(name: str, value: float, goal: float) -> None:
        met = value >= goal if goal > 0.5 else value <= goal
        wanted = f"{'at least' if goal > 0.5 else 'at most'} {goal:.2%}"
        report.row(name, f"{value:.2%}", report.target(name, met, wanted))

    report.table("Figure", "Share", "Target")
    for job, figures in FIGURES.items():
        found = {line[:24].strip(): float(line[24:]) for line in scored("score_ui.py", job, "--run", SMASHPOST[0])}
        for key, name, goal in figures:
            row(name, found[key], goal)
    for job, goals in BROADCAST_FIGURES.items():
        lines = scored("score_broadcast.py", job, "--run", SMASHPOST[0])
        found = {line[:28].strip(): float(line[28:]) for line in lines}
        for key, goal in goals.items():
            row(f"Broadcasts: {key}", found[key], goal)
    row("Kept in the worst frame of OpenArena", kept_in_openarena(), 0.0002)


def cost(report: Report) -> None:
    """The time and memory that finding the HUD and the matches takes, at 1080p on the CPU."""
    if not has_captures():
        return
    grade = [*SMASHPOST, "-lut", STAGE_LUT, "-backend", "cpu"]
    raw = smash()
    coded = smash("smash.mp4", FRAMES, "-preset", "veryfast", "-crf", "18")
    report.speed_table()
    ours, theirs = in_turns([*grade, raw, *DISCARD], [*FFMPEG, "-i", raw, "-vf", fastest_lut3d(), *DISCARD])
    report.speed("`-lut` with the HUD found, against `lut3d`", FRAMES, ours, theirs, 4.5)
    ours, theirs = in_turns([*grade, coded, "out.mp4"], [*grade, coded, "-hud", "off", "out.mp4"])
    report.speed("The same from H.264 to H.264, against `-hud off`", FRAMES, ours, theirs, 1 / 1.15)
    ours, theirs = in_turns([*grade, raw, "-hud", "off", *DISCARD],
                            [*FFMPEG, "-i", raw, "-vf", fastest_lut3d(), *DISCARD])
    report.speed("`-lut -hud off`, against `lut3d`", FRAMES, ours, theirs, 10)
    run([*FFMPEG, "-stream_loop", "9", "-i", coded, "-c", "copy", "long.mp4"])
    short, long = (megabytes([*grade, clip, *DISCARD]) for clip in (coded, "long.mp4"))
    os.remove(WORK / "long.mp4")
    report.table("Job", "Peak memory, MB", "Target")
    report.row(f"`-lut` with the HUD found, {FRAMES} frames", f"{short:.0f}",
               report.target("memory", short < 300, "under 300"))
    report.row(f"The same, {10 * FRAMES} frames", f"{long:.0f}",
               report.target("memory of a long match", long < short * 1.1, "within 10%"))


def stage_cost(report: Report) -> None:
    """The time that recognising a stage takes, from a scan with it and one that is told the stage."""
    if not has_captures():
        return
    report.table("Recording", "Matches", "Seconds for each", "Target")
    for name, count in (("set", 3), ("ko-tower", 1), ("ko-fountain", 1)):
        scan = [SMASHPOST[0], "scan", str(SMASH / "broadcast" / f"{name}.mp4"), "matches.json", *SMASHPOST[1:]]
        found, given = in_turns(scan, [*scan, "-stage", "end"], runs=3)
        each = (found - given) / count
        report.row(name, str(count), f"{each:.2f}", report.target(f"the stage of {name}", each <= 2, "at most 2"))
