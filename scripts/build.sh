#!/usr/bin/env bash
# Installs what is missing and builds into build/.
# Usage: scripts/build.sh [TARGET...]    With no target it builds the products and not the tests.
# Warnings are errors when $CI is set.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/setup.sh
export CCACHE_BASEDIR=$PWD # So that a second checkout shares the compiler cache.
if [[ ! -f build/build.ninja ]]; then
  cmake -S . -B build -G Ninja -DSMASHPOST_WERROR="${CI:+ON}" -DCMAKE_CXX_COMPILER_LAUNCHER="$(command -v ccache || true)"
fi
cmake --build build --target "${@:-all}"
