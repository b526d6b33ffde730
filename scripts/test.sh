#!/usr/bin/env bash
# Installs what is missing, builds, and runs every test. Arguments go to pytest.
# Tests that need the console's captures look in $SMASHPOST_DATA (../shared/data if unset), and skip without them.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/setup.sh test
scripts/build.sh all unit_tests
# A full FFmpeg build is brought up to date, and never replaced by the minimal one.
if [[ -d build/ffmpeg-work/full ]]; then scripts/build-ffmpeg.sh; else scripts/build-ffmpeg.sh --minimal; fi
export SMASHPOST_DATA=${SMASHPOST_DATA:-$PWD/../shared/data}
build/unit_tests
# Debian's NumPy and pytest are installed for Debian's own Python.
/usr/bin/python3 -m pytest -q -n "$(nproc)" "$@"
