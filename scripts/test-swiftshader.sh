#!/usr/bin/env bash
# Runs the tests that hold the Vulkan back end to the references on SwiftShader, the software driver that comes with
# Chromium. Run scripts/test.sh first: it needs that build. Arguments go to pytest, in place of the usual few tests.
set -euo pipefail
cd "$(dirname "$0")/.."

export VK_ICD_FILENAMES=/usr/lib/chromium/vk_swiftshader_icd.json
export SMASHPOST_DATA=${SMASHPOST_DATA:-$PWD/../shared/data} XDG_CACHE_HOME=$PWD/build/cache
[[ $(build/smashpost devices) == *"vulkan 0: SwiftShader"* ]] || { echo "$0: $VK_ICD_FILENAMES does not load" >&2; exit 1; }
SMASHPOST_VALIDATE=1 build/unit_tests '[vulkan]'
(($# > 0)) || set -- tests/e2e/test_{colour,new_frames,shaders}.py
/usr/bin/python3 -m pytest -q -n "$(nproc)" -k 'vulkan or test_shaders' "$@"
