#!/usr/bin/env bash
# Builds build/ffmpeg/bin/ffmpeg, an FFmpeg with the smashpost filter in it. Running it again updates that build.
# Usage: scripts/build-ffmpeg.sh [--minimal] [SOURCE]
#   --minimal   only what the tests and the benchmark need, which is minutes quicker; a full build is kept, and updated
#   SOURCE      a folder of FFmpeg 5.1 source, which is copied and not changed; Debian's is fetched if none is given
set -euo pipefail

kind=full
source_folder=
for argument in "$@"; do
  if [[ $argument == --minimal ]]; then
    kind=minimal
  elif [[ -f $argument/libavfilter/allfilters.c ]]; then
    source_folder=$(realpath "$argument")
  else
    echo "$argument: neither --minimal nor a folder of FFmpeg source" >&2
    exit 2
  fi
done
cd "$(dirname "$0")/.."
root=$PWD
work=$root/build/ffmpeg-work
prefix=$root/build/ffmpeg
[[ ! -d $work/full ]] || kind=full

# Fetches Debian's source into $1, with a private copy of the machine's package sources turned into deb-src.
fetch_source() {
  local apt=$work/apt file
  rm -rf "$apt"
  mkdir -p "$apt"/{sources,lists/partial,download}
  for file in /etc/apt/sources.list /etc/apt/sources.list.d/*.{list,sources}; do
    [[ -f $file ]] || continue
    sed -E 's/^Types:.*/Types: deb-src/; /^deb-src /d; s/^deb /deb-src /' "$file" >"$apt/sources/${file##*/}"
  done
  local options=(-qq -o Dir::Etc::sourcelist=/dev/null -o "Dir::Etc::sourceparts=$apt/sources"
    -o "Dir::State::lists=$apt/lists" -o "Dir::Cache=$apt")
  # Other vendors' repositories often have no source. Debian's is all that is needed.
  apt-get "${options[@]}" update >"$apt/update.log" 2>&1 || true
  (cd "$apt/download" && apt-get "${options[@]}" source ffmpeg >&2) || { cat "$apt/update.log" >&2; exit 1; }
  mv "$apt"/download/ffmpeg-*/ "$1"
  rm -rf "$apt"
}

prepare_source() {
  local origin=${source_folder:-debian}
  [[ -f $work/source/origin && (-z $source_folder || $(<"$work/source/origin") == "$origin") ]] && return
  rm -rf "$work"
  mkdir -p "$work"
  if [[ -n $source_folder ]]; then cp -a "$source_folder" "$work/source"; else fetch_source "$work/source"; fi
  [[ ! -f $work/source/config.h ]] || make -s -C "$work/source" distclean
  grep -q libsmashpost "$work/source/configure" || patch -d "$work/source" -p1 <filters/register-smashpost.patch
  echo "$origin" >"$work/source/origin"
}

options=(--prefix="$prefix" --enable-gpl --enable-version3 --enable-libx264 --enable-libsmashpost --enable-frei0r
  --disable-doc --disable-debug --disable-ffplay)
if command -v ccache >/dev/null; then options+=(--cc="ccache cc"); fi
if [[ $kind == minimal ]]; then
  scripts/setup.sh ffmpeg
  # shellcheck disable=SC2054 # The commas are configure's.
  options+=(--disable-everything --disable-autodetect --disable-network --disable-ffprobe --disable-postproc --enable-zlib
    --enable-protocol=file,pipe --enable-indev=lavfi --enable-parser=h264,aac,png,mjpeg
    --enable-demuxer=matroska,mov,mpegts,yuv4mpegpipe,rawvideo,image2,image_png_pipe
    --enable-muxer=matroska,mp4,yuv4mpegpipe,rawvideo,image2,framemd5,null
    --enable-decoder=h264,aac,ffv1,rawvideo,png,mjpeg,exr,pfm
    --enable-encoder=libx264,aac,ffv1,rawvideo,png,wrapped_avframe,pcm_s16le
    --enable-filter=smashpost,frei0r,lut3d,scale,format,aresample,sendcmd,split,hstack,movie,testsrc2,showinfo)
else
  scripts/setup.sh ffmpeg codecs
  options+=(--enable-lib{x265,vpx,opus,dav1d,mp3lame,vorbis,freetype})
fi

scripts/build.sh
cmake --install build --prefix "$prefix" --component library >/dev/null
prepare_source
cmp -s filters/vf_smashpost.c "$work/source/libavfilter/vf_smashpost.c" || cp filters/vf_smashpost.c "$work/source/libavfilter"

mkdir -p "$work/$kind"
cd "$work/$kind"
# ffmpeg finds libsmashpost beside itself, so build/ffmpeg can be moved.
# shellcheck disable=SC2016 # $ORIGIN is the loader's.
export LD_RUN_PATH='$ORIGIN/../lib' PKG_CONFIG_PATH=$prefix/lib/pkgconfig
if [[ ! -f options || $(<options) != "${options[*]}" ]]; then
  ../source/configure "${options[@]}" >configure.log || { cat configure.log >&2; exit 1; }
  echo "${options[*]}" >options
fi
make -s -j"$(nproc)" install-progs >make.log 2>&1 || { tail -n 30 make.log >&2; exit 1; }
echo "Built $prefix/bin/ffmpeg"
