#!/usr/bin/env bash
# Checks formatting, lint and types across the tree. Run scripts/test.sh first: it needs that build.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/setup.sh lint
files() { git ls-files -z --cached --others --exclude-standard -- "$@"; }

files '*.cpp' '*.c' '*.h' | xargs -0 clang-format --dry-run --Werror
files '*.sh' .ci/run | xargs -0 shellcheck
/usr/bin/python3 -m flake8
/usr/bin/python3 -m mypy --cache-dir build/mypy samples bench
# .clang-tidy makes every compiler warning an error, so this is the C++ type check too.
files '*.cpp' | xargs -0 -n 1 -P "$(nproc)" clang-tidy -p build --quiet 2>&1 | { grep -v 'warnings\? generated' || true; }
clang-tidy -p build --quiet filters/frei0r.c 2>&1 | { grep -v 'warnings\? generated' || true; }
ffmpeg_build=$(find build/ffmpeg-work -maxdepth 2 -name config.h -printf '%h' -quit)
clang-tidy --quiet filters/ffmpeg/vf_smashpost.c examples/regrade.c -- -Wall -Iinclude -isystem build/generated \
  -isystem build/ffmpeg-work/source -isystem "$ffmpeg_build" 2>&1 | { grep -v 'warnings\? generated' || true; }
echo "Lint passed"
