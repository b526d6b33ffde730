# shellcheck shell=bash disable=SC2034,SC2154 # build.sh and recipes.sh share these variables.
# Each system's compiler, and the ways to build a library with it. They run in an empty folder, and $source is the
# package's source.

if [[ $system == windows ]]; then
  host=x86_64-w64-mingw32
  cc=$host-gcc-posix
  cxx=$host-g++-posix
  toolchain=$root/cmake/mingw.cmake
  cflags=-Wa,-muse-unaligned-vector-move # The toolchain's file has the reasons for these two.
  cxxflags=-fno-ipa-ra
else
  host=x86_64-linux-gnu
  cc=$host-gcc
  cxx=$host-g++
  toolchain=$root/cmake/portable.cmake
  cflags=-fPIC # The plugins hold these libraries too.
  cxxflags=-fPIC
fi

# Prints its arguments when the build is for that system, and otherwise nothing.
on_windows() { [[ $system != windows ]] || echo "$@"; }
on_linux() { [[ $system != linux ]] || echo "$@"; }

with_cmake() {
  cmake -S "$source" -B . -G Ninja --toolchain "$toolchain" -DCMAKE_INSTALL_PREFIX="$prefix" -DCMAKE_INSTALL_LIBDIR=lib \
    -DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_FLAGS_RELEASE="-O2 -DNDEBUG" -DCMAKE_C_FLAGS_RELEASE="-O2 -DNDEBUG" \
    -DBUILD_SHARED_LIBS=OFF -DBUILD_TESTING=OFF "$@"
  ninja -j"$(nproc)" install
}

with_meson() {
  cat >cross.ini <<END
[binaries]
c = '$cc'
cpp = ['$cxx', '-B$prefix/lib/']
ar = '$host-ar'
$(on_windows "windres = '$host-windres'")
pkgconfig = 'pkg-config'
[built-in options]
c_args = ['$cflags', '-I$prefix/include']
cpp_args = ['$cflags', '$cxxflags', '-I$prefix/include']
c_link_args = ['-L$prefix/lib']
cpp_link_args = ['-L$prefix/lib']
[host_machine]
system = '$system'
cpu_family = 'x86_64'
cpu = 'x86_64'
endian = 'little'
END
  # Debian's Python has the modules that these builds generate code with.
  PATH=/usr/bin:$PATH meson setup out "$source" --cross-file cross.ini --prefix "$prefix" --libdir lib \
    --default-library static -Doptimization=2 -Ddebug=false "$@"
  ninja -C out -j"$(nproc)" install
}

with_configure() {
  CC=$cc CFLAGS="-O2 $cflags" "$source/configure" --host="$host" --prefix="$prefix" --disable-shared "$@"
  make -j"$(nproc)" install
}

# Writes the pkg-config file of the library $1, with the link flags $2 and the compile flags $3.
describe() { printf 'Name: %s\nDescription: %s\nVersion: 1\nCflags: -I%s %s\nLibs: -L%s %s\n' "$1" "$1" \
  "$prefix/include" "${3:-}" "$prefix/lib" "${2:-}" >"$prefix/lib/pkgconfig/$1.pc"; }

one_file_library() {
  "$cc" -O2 "$cflags" -c "${@:2}" -o one.o
  "$host-ar" rcs "$prefix/lib/lib$1.a" one.o
}
