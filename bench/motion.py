"""TAA, the upscaler and new frames on real Smash clips that nothing was fitted to, each beside its peers."""

from footage import SMASH, best_source, derived, game
from measure import DISCARD, FFMPEG, SMASHPOST, Report, megabytes, seconds
from smash import has_captures, scored

CLIPS = ("training-sonic", "training-link", "towers-pac-man", "towers-diddy")


def scores_of(job: str, *words: str) -> list[float]:
    """For each clip, and then their mean."""
    clips = (SMASH / "clips" / f"{clip}.mp4" for clip in CLIPS)
    lines = scored("score_motion.py", job, *clips, "--frames", "150", "--smashpost", SMASHPOST[0], *words)
    return [float(line.split()[-1]) for line in lines]


def scores(report: Report) -> None:
    """The quality of TAA, `-upscale` and `-interpolate` on Smash."""
    if not has_captures():
        return

    def row(name: str, values: list[float], goal: str = "", met: bool = True) -> None:
        report.row(name, *(f"{value:+.2f}" for value in values), report.target(name, met, goal))

    report.table("Job", *CLIPS, "Mean", "Target")
    made_up = scores_of("harm")
    report.row("`-aa taa`, pixels made up", *(f"{count:g}" for count in made_up),
               report.target("pixels made up", max(made_up) == 0, "0"))
    ours = scores_of("alias")
    row("`-aa taa`, dB over the aliased input", ours, "+3.5", ours[-1] >= 3.5)
    row("`-aa smaa`", scores_of("alias", "--options=-aa smaa"))
    row("A slight blur, `gblur=sigma=0.5`", scores_of("alias", "--graph", "gblur=sigma=0.5"))
    ours = scores_of("enlarge")
    row("`-upscale`, dB over Lanczos", ours, "+1.5, and above 0 on each", ours[-1] >= 1.5 and min(ours) > 0)
    ours, peer = scores_of("between"), scores_of("between", "--graph", "minterpolate=fps=60")
    row("`-interpolate`, dB over a blend", ours, "`minterpolate` + 1, and above 0 on each",
        ours[-1] >= peer[-1] + 1 and min(ours) > 0)
    row("`minterpolate`", peer)


def speed(report: Report) -> None:
    """The speed and memory of `-upscale` and `-interpolate` on the CPU."""
    name, source = best_source()
    frames = 40  # In Smash, these are all of one match.
    clip = game(frames)
    large = derived(f"{name.lower()}-short.y4m", 100, source=source)
    small = derived(f"{name.lower()}-540p.y4m", 100, "-vf", "scale=960:540:flags=area", source=source)
    doubling = [*SMASHPOST, clip, "-interpolate", "120", "-backend", "cpu", *DISCARD]
    report.speed_table()
    report.speed(f"{name}: `-upscale` from 540p to 1080p, against `hqdn3d` at 1080p", 100,
                 seconds([*SMASHPOST, small, "-upscale", "-size", "1920x1080", "-backend", "cpu", *DISCARD]),
                 seconds([*FFMPEG, "-i", large, "-vf", "hqdn3d", *DISCARD]), 0.15)
    report.speed(f"{name}: `-interpolate` doubling the rate at 1080p, against `minterpolate`", frames,
                 seconds(doubling),
                 seconds([*FFMPEG, "-i", clip, "-vf", "minterpolate=fps=120", *DISCARD]), 20)
    peak = megabytes(doubling)
    report.table("Job", "Peak memory, MB", "Target")
    report.row("`-interpolate` at 1080p", f"{peak:.0f}", report.target("memory of new frames", peak < 500, "under 500"))
