"""The OBS filter."""

import numpy as np

import footage
from measure import FFMPEG, ROOT, SMASHPOST, WORK, Report, run
from obs_host import obs_host

LUT = str(ROOT / "samples" / "luts" / "sunset.nutexb")


def render_time(report: Report) -> None:
    """The OBS filter's time for a 1080p frame, beside OBS's own LUT filter."""
    run([*FFMPEG, "-i", footage.match(), "-frames:v", "1", "obs.png"])
    run([SMASHPOST[0], "lut", "display", LUT, "obs-lut.png", *SMASHPOST[1:]])
    filters: dict[str, tuple[str, dict[str, object]]] = {
        "Apply LUT, OBS's own": ("clut_filter", {"image_path": str(WORK / "obs-lut.png")}),
        "Smash stage LUT": ("smashpost_filter", {"lut": LUT}),
        "With a HUD": ("smashpost_filter", {"lut": LUT, "hud": "0,900,1920,180"}),
        "With bloom": ("smashpost_filter", {"lut": LUT, "bloom": True}),
    }
    best = dict.fromkeys(filters, float("inf"))
    with obs_host(ROOT / "build", WORK) as obs:
        obs.ask("source", "image_source", {"file": str(WORK / "obs.png")})
        plain = obs.picture()
        for _ in range(8):
            for name, (kind, settings) in filters.items():
                obs.ask("filter", kind, settings)
                if all(np.array_equal(obs.picture(), plain) for _ in range(200)):
                    raise RuntimeError(f"{name} changes nothing")
                best[name] = min(best[name], obs.milliseconds(8))
                obs.ask("remove")
    report.table("Filter", "Milliseconds", "Ratio", "Target")
    for name, (_, settings) in filters.items():
        ratio = best[name] / next(iter(best.values()))
        goal = report.target(name, ratio <= 1.3, "1.3x") if "lut" in settings and "bloom" not in settings else ""
        report.row(name, f"{best[name]:.1f}", f"{ratio:.2f}x", goal)
