#!/usr/bin/env bash
# Runs the unit tests under AddressSanitizer and UBSan, and the tests of the engine's threads under ThreadSanitizer. The
# unit tests run each effect at odd sizes, and these builds also stop at a kernel that reads past its border. A short
# set of whole jobs then runs under each.
# Usage: scripts/test-sanitizers.sh [address] [thread]    Both, if neither is given.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/setup.sh test
export SMASHPOST_DATA=${SMASHPOST_DATA:-$PWD/../shared/data} XDG_CACHE_HOME=$PWD/build/cache

# Builds the command and the target $3 in build/$1, with the flags $2.
build() {
  cmake -S . -B "build/$1" -G Ninja -DCMAKE_CXX_FLAGS_RELEASE="-Og -g1" -DCMAKE_CXX_FLAGS="$2" \
    -DSMASHPOST_CHECK_BUILD=ON >/dev/null
  cmake --build "build/$1" --target smashpost "$3"
}

# Mesa leaks by itself. The options make the program fail at the first report, with a code that no test expects.
export ASAN_OPTIONS=detect_leaks=0:exitcode=66 UBSAN_OPTIONS=exitcode=66 TSAN_OPTIONS=halt_on_error=1
kinds=("$@")
((${#kinds[@]})) || kinds=(address thread)
for kind in "${kinds[@]}"; do
  # These sanitizers fail at random on kernels that randomise addresses widely, so setarch turns that off.
  case $kind in
    address)
      build address "-fsanitize=address,undefined -fno-sanitize-recover=all" unit_tests
      # The leak tests read glibc's own counts, and run in the usual build.
      setarch -R build/address/unit_tests '~*leak nothing'
      ;;
    thread)
      build thread -fsanitize=thread thread_tests
      setarch -R build/thread/thread_tests
      ;;
    *) echo "$0: there is no sanitizer named $kind" >&2; exit 2 ;;
  esac
  SMASHPOST_BUILD=$PWD/build/$kind setarch -R /usr/bin/python3 -m pytest -q -n "$(nproc)" tests/e2e/test_whole_jobs.py
done
