#!/usr/bin/env bash
# Fuzzes the project's own parsers with libFuzzer, under ASan and UBSan. Findings are left in build/fuzz.
# Usage: scripts/fuzz.sh [SECONDS [TARGET...]]    600 seconds each, and every file in tests/fuzz, if not given.
set -euo pipefail
cd "$(dirname "$0")/.."

seconds=${1:-600}
targets=("${@:2}")
((${#targets[@]})) || mapfile -t targets < <(basename -s .cpp tests/fuzz/*.cpp)
scripts/setup.sh fuzz
scripts/build.sh smashpost

work=build/fuzz
mkdir -p "$work"/{objects,nutexb,dds,cube,conf}
cp samples/presets/*.conf "$work/conf"
build/smashpost -dump-config >"$work/conf/all.conf"
for format in nutexb dds cube; do
  for size in 2 3; do
    build/smashpost lut convert samples/luts/sunset.nutexb -size $size -loglevel error -y "$work/$format/seed$size.$format"
  done
done
printf '%s\n' 'TITLE "a"' 'LUT_1D_SIZE 2' 'LUT_3D_SIZE 2' 'LUT_1D_INPUT_RANGE 0 2' 'LUT_3D_INPUT_RANGE -1 1' 'DOMAIN_MIN 0 0 0' \
  'DOMAIN_MAX 1 2 1' {0,1}' '{0,.5e0}' '{0,1} '0,5 1 0' '1 1 1 # end' >"$work/cube/shaper.cube"

# The parsers are instrumented. The effects, which the config parser takes its options from, come from the usual build.
compile=(clang++ -std=c++20 -O1 -g -Isrc "-fsanitize=address,undefined,float-cast-overflow" -fno-sanitize-recover=all)
read -ra libraries < <(pkg-config --libs spdlog libplacebo vulkan libhwy libpng stb OpenColorIO)
sources=(src/base/{text,file}.cpp src/lut/{lut,cube,dds,nutexb,tegra,texels}.cpp src/options/*.cpp src/screen/settings.cpp
  src/config/{config,conf_syntax,dagon,lut_settings}.cpp)
for source in "${sources[@]}"; do
  "${compile[@]}" -fsanitize=fuzzer-no-link -c "$source" -o "$work/objects/${source//\//_}.o"
done
# That build compiles each folder as one file, which brings a second copy of the parsers. The linker keeps the first.
for target in "${targets[@]}"; do
  "${compile[@]}" -fsanitize=fuzzer "tests/fuzz/$target.cpp" "$work"/objects/*.o build/libsmashpost_engine.a \
    "${libraries[@]}" -lopencv_{video,imgproc,core} -Wl,--allow-multiple-definition -o "$work/$target-fuzzer"
done

# This ASan fails at random on kernels that randomise addresses widely, so that is turned off for it.
# shellcheck disable=SC2016 # The inner shell expands these.
printf '%s\n' "${targets[@]}" | (cd "$work" && xargs -P "$(nproc)" -n 1 sh -c '
  setarch -R "./$1-fuzzer" -max_total_time="$0" -max_len=8192 -malloc_limit_mb=64 -timeout=10 -artifact_prefix="$1-" "$1" 2>"$1.log"
  status=$?
  echo "$1: $(tail -n 1 "$1.log")"
  exit $status' "$seconds")
