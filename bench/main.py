"""Runs the benchmark's sections, and exits 1 if a target is missed."""

import argparse
from collections.abc import Callable

import antialiasing
import batches
import effects
import gpu
import hud
import lengths
import motion
import obs
import regrade
import smash
import studio
import windows
from measure import WORK, Report

SECTIONS: dict[str, Callable[[Report], None]] = {
    "screen": smash.scores,
    "screen-cost": smash.cost,
    "stage-cost": smash.stage_cost,
    "cpu": effects.regrade,
    "effects": effects.others,
    "vulkan": regrade.vulkan,
    "gpu": gpu.main_jobs,
    "trial": gpu.trials,
    "memory": regrade.memory,
    "filter": regrade.as_filter,
    "change": regrade.moving_strength,
    "obs": obs.render_time,
    "studio": studio.playback,
    "windows": windows.under_wine,
    "batch": batches.folder,
    "pieces": batches.splitting,
    "length": lengths.growth,
    "cube": regrade.loading,
    "post": regrade.post_chain,
    "aa-speed": antialiasing.speed,
    "aa-quality": antialiasing.on_real_footage,
    "aa-flat": antialiasing.on_flat_scenes,
    "motion": motion.scores,
    "motion-speed": motion.speed,
    "hud": hud.coverage,
}


def main() -> None:
    listing = "\n".join(f"  {name:12} {section.__doc__}" for name, section in SECTIONS.items())
    parser = argparse.ArgumentParser("scripts/bench.sh", epilog=f"sections:\n{listing}",
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help="all of them if none is given")
    chosen = parser.parse_args().sections or list(SECTIONS)
    if unknown := set(chosen) - set(SECTIONS):
        parser.error(f"unknown section: {', '.join(unknown)}")
    WORK.mkdir(parents=True, exist_ok=True)
    report = Report()
    for name in chosen:
        SECTIONS[name](report)
    if report.missed:
        raise SystemExit(f"\nMissed: {'; '.join(report.missed)}")


if __name__ == "__main__":
    main()
