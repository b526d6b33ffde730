#!/usr/bin/env bash
# Installs what is missing, builds, and runs every test. Arguments go to pytest.
# Tests that need the console's captures look in $SMASHPOST_DATA (../shared/data if unset), and skip without them.
# Those that need Smash recordings look in $SMASHPOST_SMASH, which is the folder smash beside that one if unset.
# When $CI is set, a missing tool or data set is a failure.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/setup.sh test
scripts/build.sh all unit_tests
scripts/build-ffmpeg.sh --minimal
export SMASHPOST_DATA=${SMASHPOST_DATA:-$PWD/../shared/data}
export XDG_CACHE_HOME=$PWD/build/cache # For compiled shaders.
build/unit_tests
# Debian's NumPy and pytest are installed for Debian's own Python.
/usr/bin/python3 -m pytest -q -n "$(nproc)" "$@"
