#!/usr/bin/env bash
# Builds the Linux archive, and runs it in Debian 12 and 13 systems that have none of smashpost's packages. It then runs
# the tests of the colours, the studio and the plugins on it. Arguments go to pytest.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/setup.sh test root
scripts/build-linux.sh
scripts/build.sh all unit_tests
work=$PWD/build/linux
archive=$work/smashpost-linux.tar.xz
(($(stat -c %s "$archive") < 50000000)) || { echo "$archive is not under 50 MB" >&2; exit 1; }

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
folder="$scratch/any földer"
mkdir "$folder"
tar -xf "$archive" -C "$folder"
ffmpeg -v error -f lavfi -i testsrc2=s=320x180:r=60:d=0.5 -f lavfi -i sine=d=0.5 "$folder/in.mkv"
job=(in.mkv -lut smashpost/luts/sunset.nutexb -hud off -y)
(cd "$folder" && "$OLDPWD/build/smashpost" "${job[@]}" -backend cpu -c:v ffv1 expected.mkv)

# Makes the root $1, of the release $2, with its essential packages and those in $3.
make_root() {
  root=$work/roots/$1
  [[ ! -f $root/complete ]] || return 0
  rm -rf "$root"
  mkdir -p "$work/roots"
  mmdebstrap --quiet --variant=extract --include="?essential" ${3:+"--include=$3"} "$2" "$root" "$(scripts/debian-mirror.sh)"
  mkdir -p "$root"/{dev,proc,tmp,mnt}
  for name in bin lib lib64; do [[ -e $root/$name ]] || ln -s "usr/$name" "$root/$name"; done
  touch "$root/complete"
}
inside() {
  bwrap --ro-bind "$root" / --dev /dev --ro-bind /proc /proc --tmpfs /tmp \
    --bind "$folder" /mnt --chdir /mnt --clearenv --setenv PATH /usr/bin:/bin "$@"
}
# Fails unless the file $1 has the expected frames, to within $2 dB.
compare() {
  ffmpeg -i "$folder/$1" -i "$folder/expected.mkv" -an -lavfi '[0]settb=1/60,setpts=N[a];[1]settb=1/60,setpts=N[b];[a][b]psnr' \
    -f null - 2>&1 | sed -n 's/.* min:\([^ ]*\).*/\1/p' | awk -v least="$2" '$1 == "inf" || $1 > least { ok = 1 } END { exit !ok }'
}

for release in bookworm trixie; do
  make_root "$release-bare" "$release"
  for file in smashpost smashpost-studio library/libsmashpost.so editors/lib/frei0r-1/smashpost.so \
    obs-studio/plugins/smashpost-obs/bin/64bit/smashpost-obs.so; do
    needs=$(inside ldd "smashpost/$file")
    [[ $needs == *libc.so* && $needs != *"not found"* ]] || { echo "$file needs more: $needs" >&2; exit 1; }
  done
  [[ $(inside smashpost/smashpost devices) == *"no Vulkan device"* ]]
  inside smashpost/smashpost "${job[@]}" out.mp4
  compare out.mp4 35
  inside smashpost/smashpost-studio -help >/dev/null

  make_root "$release-driver" "$release" libvulkan1,mesa-vulkan-drivers
  inside smashpost/smashpost "${job[@]}" -backend vulkan -c:v ffv1 out.mkv
  compare out.mkv 50
  inside smashpost/smashpost devices -check | sed -n '/^```/,$p'
  echo "The archive runs on $release"
done

export SMASHPOST_BUILD=$scratch/test SMASHPOST_DATA=${SMASHPOST_DATA:-$PWD/../shared/data} XDG_CACHE_HOME=$scratch/cache
mkdir -p "$SMASHPOST_BUILD"/{obs,frei0r}
ln -s "$folder"/smashpost/{smashpost,smashpost-studio,library/libsmashpost.so} "$PWD"/build/{obs_host,ffmpeg} "$SMASHPOST_BUILD"
ln -s "$folder"/smashpost/obs-studio/plugins/*/bin/64bit/*.so "$SMASHPOST_BUILD/obs"
ln -s "$folder"/smashpost/editors/lib/frei0r-1/*.so "$SMASHPOST_BUILD/frei0r"
/usr/bin/python3 -m pytest -q -n "$(nproc)" tests/e2e/test_{colour,studio,obs,editors}.py "$@"
