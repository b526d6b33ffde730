#!/usr/bin/env bash
# Fits TAA's weights to real footage again, and rewrites src/effects/taa/weights.inc.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/setup.sh bench
scripts/build.sh smashpost
OPENBLAS_NUM_THREADS=1 PYTHONPATH=samples:bench exec /usr/bin/python3 tools/fit_taa.py
