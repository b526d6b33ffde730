#!/usr/bin/env bash
# Installs what is missing and builds into build/.
# Usage: scripts/build.sh [TARGET...]    With no target it builds the products and not the tests.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/setup.sh
if [[ ! -f build/CMakeCache.txt ]]; then
  cmake -S . -B build -G Ninja -DCMAKE_CXX_COMPILER_LAUNCHER="$(command -v ccache || true)"
fi
cmake --build build --target "${@:-all}"
