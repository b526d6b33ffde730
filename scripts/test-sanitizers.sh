#!/usr/bin/env bash
# Runs the unit tests under AddressSanitizer and UBSan, and the tests of the engine's threads under ThreadSanitizer. The
# unit tests run each effect at odd sizes, and these builds also stop at a kernel that reads past its border.
# Usage: scripts/test-sanitizers.sh [address] [thread]    Both, if neither is given.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/setup.sh test
export SMASHPOST_DATA=${SMASHPOST_DATA:-$PWD/../shared/data} XDG_CACHE_HOME=$PWD/build/cache

# Builds the target $3 in build/$1 with the flags $2. Only this processor's best kernels are built, to save time.
build() {
  cmake -S . -B "build/$1" -G Ninja -DCMAKE_CXX_FLAGS_RELEASE="-Og -g1" \
    -DCMAKE_CXX_FLAGS="$2 -march=native -DHWY_COMPILE_ONLY_STATIC" -DSMASHPOST_KERNEL_LEVEL=-O1 >/dev/null
  cmake --build "build/$1" --target "$3"
}

kinds=("$@")
((${#kinds[@]})) || kinds=(address thread)
for kind in "${kinds[@]}"; do
  # These sanitizers fail at random on kernels that randomise addresses widely, so setarch turns that off.
  case $kind in
    address)
      build address "-fsanitize=address,undefined -fno-sanitize-recover=all" unit_tests
      # The leak tests read glibc's own counts, and run in the usual build. Mesa leaks by itself.
      ASAN_OPTIONS=detect_leaks=0 setarch -R build/address/unit_tests '~*leak nothing'
      ;;
    thread)
      build thread -fsanitize=thread thread_tests
      TSAN_OPTIONS=halt_on_error=1 setarch -R build/thread/thread_tests
      ;;
    *) echo "$0: there is no sanitizer named $kind" >&2; exit 2 ;;
  esac
done
