#!/usr/bin/env bash
# Builds build/ffmpeg/bin/ffmpeg, an FFmpeg with the smashpost filter in it. Running it again updates that build.
# Usage: scripts/build-ffmpeg.sh [--minimal] [SOURCE]
#   --minimal   only what the tests and the benchmark need, which is minutes quicker; a full build is kept, and updated
#   SOURCE      a folder of FFmpeg 5.1 to 9 source, which is copied and not changed; the system's is fetched if not given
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

# Each line goes in after a neighbour that every release has.
register_filter() {
  sed -i -E -e '/^  --enable-libshine /a\  --enable-libsmashpost    enable the smashpost filter via libsmashpost [no]' \
    -e '/^    libshine$/a\    libsmashpost' -e '/^smartblur_filter_deps=/a\smashpost_filter_deps="libsmashpost"' \
    -e '/^enabled libshine /a\enabled libsmashpost && require_pkg_config libsmashpost smashpost smashpost.h smashpost_create' \
    "$1/configure"
  sed -i '/CONFIG_SMARTBLUR_FILTER/{p;s/SMARTBLUR/SMASHPOST/;s/smartblur/smashpost/}' "$1/libavfilter/Makefile"
  sed -i '/ff_vf_smartblur;/{p;s/smartblur/smashpost/}' "$1/libavfilter/allfilters.c"
  if (($(cat "$1"/{configure,libavfilter/{Makefile,allfilters.c}} | grep -c smashpost) != 6)); then
    echo "${source_folder:-FFmpeg}: the filter cannot be registered in this release; 5.1 to 9 are supported" >&2
    exit 1
  fi
}

prepare_source() {
  local origin=${source_folder:-debian}
  [[ -f $work/source/origin && (-z $source_folder || $(<"$work/source/origin") == "$origin") ]] && return
  rm -rf "$work"
  mkdir -p "$work"
  if [[ -n $source_folder ]]; then
    cp -a "$source_folder" "$work/source"
  else
    scripts/debian-source.sh --upstream own "$work" ffmpeg
    mv "$work/ffmpeg" "$work/source"
  fi
  [[ ! -f $work/source/config.h ]] || make -s -C "$work/source" distclean
  grep -q libsmashpost "$work/source/configure" || register_filter "$work/source"
  echo "$origin" >"$work/source/origin"
}

options=(--prefix="$prefix" --enable-gpl --enable-version3 --enable-libx264 --enable-libsmashpost --enable-frei0r
  --disable-doc --disable-debug --disable-ffplay)
if command -v ccache >/dev/null; then options+=(--cc="ccache cc"); fi
if [[ $kind == minimal ]]; then
  scripts/setup.sh ffmpeg
  # shellcheck disable=SC2054 # The commas are configure's.
  options+=(--disable-everything --disable-autodetect --disable-network --disable-ffprobe --enable-zlib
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
for file in filters/ffmpeg/*; do
  cmp -s "$file" "$work/source/libavfilter/${file##*/}" || cp "$file" "$work/source/libavfilter"
done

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
