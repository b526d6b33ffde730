"""The studio on a virtual screen with no GPU: whether it plays in real time, and what it costs when idle."""

import time

from footage import SMASH
from measure import FFMPEG, ROOT, WORK, Report, run
from smash import has_captures
from studio_driver import opened


def playback(report: Report) -> None:
    """The frames that the studio shows of a 720p60 recording with a stage LUT, and its CPU time when paused."""
    if not has_captures():
        return
    run([*FFMPEG, "-i", str(SMASH / "clips" / "training-sonic.mp4"), "-vf", "scale=1280:720,setpts=N/60/TB", "-r", "60",
         "-preset", "veryfast", "-crf", "20", "-an", "studio.mkv"])
    with opened(ROOT / "build" / "smashpost-studio", WORK / "studio.mkv", ROOT / "samples" / "luts" / "sunset.nutexb",
                SMASHPOST_STUDIO_STATS="1") as studio:
        studio.wait_for_title("studio.mkv")
        time.sleep(1)
        before = studio.cpu_seconds()
        time.sleep(5)
        idle = (studio.cpu_seconds() - before) / 5
        studio.keys("space")
        assert studio.process.stderr is not None
        words = next(line for line in studio.process.stderr if line.startswith("showed")).split()
    share = int(words[1]) / int(words[3])
    report.table("The studio", "Measured", "Target")
    report.row("Frames shown, of 720p60 with a LUT and the HUD", f"{share:.0%}",
               report.target("the studio's play", share >= 0.95, "95%"))
    report.row("Share of one core when paused", f"{idle:.1%}",
               report.target("the idle studio", idle < 0.01, "under 1%"))
