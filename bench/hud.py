"""`-hud auto` against the game's real HUD, which is the difference between a render with it and one without."""

import numpy as np

import openarena
from measure import SMASHPOST, WORK, Report, run

SIZE = (960, 540)


def coverage(report: Report) -> None:
    """How much of a real HUD `-hud auto` finds, and how much else."""
    report.table("Clip", "HUD found", "Frame wrongly kept")
    for name in ("lava", "thor", "spirit", "keep"):
        plain, drawn = (openarena.replay(name, SIZE, 64, hud) for hud in (False, True))
        openarena.encode(WORK / "hud.mkv", drawn, "-c:v", "utvideo")
        run([SMASHPOST[0], "hud", "hud.mkv", "mask.png", *SMASHPOST[1:]])
        found = openarena.decode(WORK / "mask.png", SIZE)[0, ..., 0] > 127
        # What is there in most frames must be found. What is there in some is no mistake.
        there = np.mean([np.abs(a.astype(np.int16) - b).max(axis=-1) > 8 for a, b in zip(plain, drawn)], axis=0)
        share, wrong = found[there > 0.5].mean(), (found & (there < 0.1)).mean()
        report.row(name, report.target(f"HUD of {name}", share >= 0.95, f"{share:.1%}"),
                   report.target(f"scene of {name}", wrong <= 0.004, f"{wrong:.2%}"))
