"""Timing, and the table that results are printed in."""

import subprocess
import time
from collections.abc import Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
WORK = ROOT / "build" / "bench"
SMASHPOST = [str(ROOT / "build" / "smashpost"), "-loglevel", "error", "-y"]
FFMPEG = ["ffmpeg", "-nostdin", "-v", "error", "-y"]
DISCARD = ["-f", "null", "-"]
Command = Sequence[str]


def run(command: Command) -> None:
    subprocess.run(command, cwd=WORK, check=True)


def time_of(command: Command) -> float:
    start = time.perf_counter()
    run(command)
    return time.perf_counter() - start


def in_turns(*commands: Command, runs: int = 5, patience: float = 40) -> list[float]:
    """Each whole process's best wall time. They take turns, so that a slow spell of the machine falls on all of them.
    No more rounds start once they have taken `patience` seconds."""
    rounds: list[list[float]] = []
    while len(rounds) < runs and sum(sum(times) for times in rounds) < patience:
        rounds.append([time_of(command) for command in commands])
    return [min(times) for times in zip(*rounds)]


def seconds(command: Command, runs: int = 3, patience: float = 10) -> float:
    return in_turns(command, runs=runs, patience=patience)[0]


def megabytes(command: Command) -> float:
    """Peak resident memory."""
    run(["/usr/bin/time", "-f", "%M", "-o", "memory.txt", *command])
    return int((WORK / "memory.txt").read_text()) * 1024 / 1e6


class Report:
    """Prints Markdown rows, and remembers the targets that were missed."""

    def __init__(self) -> None:
        self.missed: list[str] = []

    def table(self, *columns: str) -> None:
        print()
        self.row(*columns)
        self.row(*["---"] * len(columns))

    def row(self, *cells: str) -> None:
        print("| " + " | ".join(cells) + " |", flush=True)

    def target(self, name: str, met: bool, text: str) -> str:
        if not met:
            self.missed.append(name)
        return text if met else f"{text} (MISSED)"

    def speed_table(self) -> None:
        self.table("Job", "smashpost, fps", "Peer, fps", "Ratio", "Target")

    def speed(self, name: str, frames: int, ours: float, peer: float, least: float | None) -> None:
        """`ours` and `peer` are seconds for the same frames."""
        ratio = peer / ours
        goal = "" if least is None else self.target(name, ratio >= least, f"{least:g}x")
        self.row(name, f"{frames / ours:.1f}", f"{frames / peer:.1f}", f"{ratio:.2f}x", goal)
