#!/usr/bin/env bash
# Measures speed, memory and anti-aliasing quality, each beside a peer in the same run.
# Usage: scripts/bench.sh [SECTION...]    `scripts/bench.sh --help` lists the sections.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/setup.sh test bench
scripts/build-ffmpeg.sh --minimal >&2
PYTHONPATH=samples exec /usr/bin/python3 bench/main.py "$@"
