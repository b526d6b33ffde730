"""Whether time grows in step with a recording's length, where its file makes seeking slow."""

from footage import SMASH, STAGE_LUT
from measure import FFMPEG, SMASHPOST, WORK, Report, run, time_of
from smash import has_captures

FEW = 8
X264 = ["-c:v", "libx264", "-preset", "ultrafast"]
KINDS = {
    "MKV with an index": ["-c", "copy", "-f", "matroska"],
    "MKV with no index": ["-c", "copy", "-live", "1", "-f", "matroska"],
    "FLV": ["-c", "copy", "-f", "flv"],
    "MKV with one key frame": [*X264, "-x264-params", "keyint=infinite:scenecut=0", "-f", "matroska"],
}


def growth(report: Report) -> None:
    """A graded picture of each match, from an evening and from one that is ten times as long."""
    if not has_captures():
        return
    run([*FFMPEG, "-loop", "1", "-framerate", "30", "-t", "2", "-i", str(SMASH / "session" / "040.jpg"),
         "-t", "3", "-i", str(SMASH / "clips" / "towers-link.mp4"), "-filter_complex",
         "[0]scale=640:360,setsar=1,format=yuv420p[menu];[1]fps=30,setsar=1[match];[menu][match]concat",
         "-an", *X264, "-g", "30", "round.mkv"])
    (WORK / "matches").mkdir(exist_ok=True)
    report.table("File", f"{FEW} matches, s", f"{10 * FEW} matches, s", "Ratio", "Target")
    for name, options in KINDS.items():
        times = []
        for count in (FEW, 10 * FEW):
            run([*FFMPEG, "-stream_loop", str(count - 1), "-i", "round.mkv", *options, "evening"])
            times.append(time_of([*SMASHPOST, "evening", "-lut", STAGE_LUT, "-frames:v", "1", "matches/{match}.png"]))
        ratio = times[1] / times[0]
        report.row(name, *(f"{time:.1f}" for time in times), f"{ratio:.1f}x", report.target(name, ratio <= 12, "12x"))
