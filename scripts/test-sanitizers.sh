#!/usr/bin/env bash
# Runs the unit tests under AddressSanitizer and UBSan, and the tests of the engine's threads under ThreadSanitizer. The
# unit tests run each effect at odd sizes, and these builds also stop at a kernel that reads past its border. A short
# set of whole jobs then runs under each.
# Usage: scripts/test-sanitizers.sh [--build] [address] [thread]    Both, if neither is given. --build runs no test.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/setup.sh test
export SMASHPOST_DATA=${SMASHPOST_DATA:-$PWD/../shared/data} XDG_CACHE_HOME=$PWD/build/cache

only_build=
if [[ ${1:-} == --build ]]; then only_build=1; shift; fi
declare -A flags=([address]="-fsanitize=address,undefined -fno-sanitize-recover=all" [thread]=-fsanitize=thread)
declare -A programs=([address]=unit_tests [thread]=thread_tests)
# Mesa leaks by itself. The other options make a program fail at the first report, with a code that no test expects.
export ASAN_OPTIONS=detect_leaks=0:exitcode=66 UBSAN_OPTIONS=exitcode=66 TSAN_OPTIONS=halt_on_error=1

kinds=("$@")
((${#kinds[@]})) || kinds=(address thread)
for kind in "${kinds[@]}"; do
  [[ -v flags[$kind] ]] || { echo "$0: there is no sanitizer named $kind" >&2; exit 2; }
  cmake -S . -B "build/$kind" -G Ninja -DCMAKE_CXX_FLAGS_RELEASE="-Og -g1" -DCMAKE_CXX_FLAGS="${flags[$kind]}" \
    -DSMASHPOST_CHECK_BUILD=ON >/dev/null
  cmake --build "build/$kind" --target smashpost "${programs[$kind]}"
  [[ -z $only_build ]] || continue
  # These sanitizers fail at random on kernels that randomise addresses widely, so setarch turns that off. The leak tests
  # read glibc's own counts, and run in the usual build.
  setarch -R "build/$kind/${programs[$kind]}" '~*leak nothing'
  SMASHPOST_BUILD=$PWD/build/$kind setarch -R /usr/bin/python3 -m pytest -q -n "$(nproc)" tests/e2e/test_whole_jobs.py
done
