# shellcheck shell=bash disable=SC2034,SC2154 # build.sh and tools.sh share these variables.
# shellcheck disable=SC2046 # What on_windows and on_linux print is meant to be split into words.
# The libraries that the Windows zip and the Linux archive hold, and how each is built.

build_zlib() {
  CC=$cc CFLAGS="-O2 $cflags" CHOST=$host "$source/configure" --static --prefix="$prefix"
  make -j"$(nproc)" install
}

build_x264() {
  CC=$cc "$source/configure" --host="$host" --cross-prefix="$host-" --prefix="$prefix" --enable-static --disable-cli \
    --disable-opencl $(on_linux --enable-pic) --extra-cflags="$cflags"
  make -j"$(nproc)" install
}

build_x265() {
  source=$source/source with_cmake -DENABLE_{SHARED,CLI,LIBNUMA}=OFF
  describe x265 "-lx265 -lstdc++ -lpthread $(on_linux -lm)"
}

build_libvpx() {
  CROSS=$host- CC=$cc CXX=$cxx "$source/configure" --prefix="$prefix" --as=nasm \
    $(on_windows --target=x86_64-win64-gcc) $(on_linux --target=x86_64-linux-gcc --enable-pic) \
    --extra-cflags="$cflags" --enable-vp9-highbitdepth --disable-{examples,tools,docs,unit-tests}
  make -j"$(nproc)" install
}

build_opus() { with_configure --disable-{doc,extra-programs,stack-protector} CPPFLAGS=-D_FORTIFY_SOURCE=0; } # No libssp.
build_lame() { with_configure --disable-{frontend,decoder,gtktest}; }
build_nv-codec-headers() {
  make -C "$source" PREFIX="$prefix" install
  sed -s -n '1,/\*\//p' "$source"/include/ffnvcodec/*.h >"$source/LICENSE" # Each header opens with its own.
}
build_libogg() { with_configure; }
build_libvorbis() { with_configure; }
build_libtheora() {
  sed -i '/^SUBDIRS/s/ doc / /' "$source/Makefile.in" # Debian leaves out files that the docs need.
  with_configure --disable-{examples,spec,asm,oggtest,vorbistest,sdltest}
}

build_dav1d() { with_meson -Denable_tools=false -Denable_tests=false; }
build_lcms2() { with_meson; }

build_libwebp() {
  with_cmake -DWEBP_BUILD_{ANIM_UTILS,CWEBP,DWEBP,GIF2WEBP,IMG2WEBP,VWEBP,WEBPINFO,WEBPMUX,EXTRAS}=OFF
}

# Every container and built-in filter, and the codecs that recordings and their editors use.
build_ffmpeg() {
  "$source/configure" --prefix="$prefix" --arch=x86_64 --cross-prefix="$host-" --cc="$cc" \
    $(on_windows --target-os=mingw32 --enable-{w32threads,mediafoundation,d3d11va,dxva2} --enable-encoder={h264,hevc}_mf) \
    $(on_linux --target-os=linux --enable-{pthreads,pic,vulkan}) \
    --pkg-config=pkg-config --pkg-config-flags=--static --extra-cflags="$cflags -I$prefix/include" --optflags=-O2 \
    --extra-ldflags="-L$prefix/lib" --enable-gpl --enable-version3 --enable-{zlib,libx264,libdav1d,libwebp} \
    --enable-lib{x265,vpx,opus,vorbis,theora,mp3lame} --enable-{ffnvcodec,nvenc,nvdec,cuda} \
    --disable-{autodetect,programs,doc,debug,network,avdevice,postproc} \
    --disable-{decoders,encoders,protocols} --enable-protocol={file,pipe} \
    --enable-decoder={h264,hevc,libdav1d,vp8,vp9,mpeg2video,mpeg4,mjpeg,prores,dnxhd,utvideo,ffv1,huffyuv,ffvhuff,fraps} \
    --enable-decoder={libvpx_vp{8,9},av1} \
    --enable-decoder={rawvideo,v210,qtrle,theora,flv,png,apng,gif,bmp,tiff,targa,webp,exr,pfm,ppm,pgm} \
    --enable-decoder={aac,aac_latm,ac3,eac3,alac,flac,mp2,mp3float,opus,vorbis,'pcm_*',ass,subrip,srt,movtext,webvtt} \
    --enable-encoder={libx264,mpeg2video,mpeg4,mjpeg,prores,prores_ks,dnxhd,utvideo,ffv1,rawvideo} \
    --enable-encoder={wrapped_avframe,png,apng,gif,bmp,tiff,targa,libwebp,libwebp_anim,exr,pfm,ppm} \
    --enable-encoder={libx265,libvpx_vp8,libvpx_vp9,libtheora,huffyuv,ffvhuff,v210,qtrle,{h264,hevc,av1}_nvenc} \
    --enable-encoder={libopus,libvorbis,libmp3lame,aac,ac3,alac,flac,mp2,'pcm_*',ass,srt,movtext,webvtt}
  make -j"$(nproc)" install
}

build_fmtlib() { with_cmake -DFMT_TEST=OFF -DFMT_DOC=OFF; }
build_spdlog() { with_cmake -DSPDLOG_FMT_EXTERNAL=ON -DSPDLOG_BUILD_EXAMPLE=OFF; }
build_highway() { with_cmake -DHWY_ENABLE_{CONTRIB,EXAMPLES,TESTS}=OFF; }
build_libpng1.6() { with_cmake -DPNG_{SHARED,TESTS,EXECUTABLES}=OFF; }
build_imath() { with_cmake -DIMATH_INSTALL_PKG_CONFIG=ON; }
build_openexr() { with_cmake -DOPENEXR_{BUILD_TOOLS,INSTALL_EXAMPLES}=OFF -DOPENEXR_INSTALL_PKG_CONFIG=ON; }

build_expat() {
  sed -i 's/^#cmakedefine XML_DTD$/& 1/' "$source/expat/expat_config.h.cmake" # Debian's patches test its value.
  source=$source/expat with_cmake -DEXPAT_{BUILD_{TOOLS,EXAMPLES,TESTS,DOCS},SHARED_LIBS}=OFF
}

build_yaml-cpp() { with_cmake -DYAML_CPP_BUILD_{TESTS,TOOLS,CONTRIB}=OFF; }

build_pystring() {
  cp "$source/pystring.h" "$prefix/include"
  one_file_library pystring "$cxxflags" -x c++ "$source/pystring.cpp"
}

build_opencolorio() {
  with_cmake -DOCIO_BUILD_{APPS,TESTS,GPU_TESTS,PYTHON,DOCS}=OFF -DOCIO_INSTALL_EXT_PACKAGES=NONE \
    -DOCIO_USE_WINDOWS_UNICODE=OFF -DCMAKE_CXX_FLAGS_RELEASE="-Os -DNDEBUG -DXML_STATIC"
  describe OpenColorIO "-lOpenColorIO -lexpat -lyaml-cpp -lpystring -lImath-3_1 $(on_windows -lgdi32)" -DOpenColorIO_SKIP_IMPORTS
}

build_frei0r() { cp /usr/include/frei0r.h "$prefix/include"; }

# The headers and names of this machine's OBS, whose own library the plugin finds when OBS loads it.
build_obs() {
  cp -rL /usr/include/obs "$prefix/include"
  [[ ! -d /usr/include/simde ]] || cp -r /usr/include/simde "$prefix/include"
  if [[ $system == windows ]]; then
    { printf 'LIBRARY obs.dll\nEXPORTS\n'; nm -D --defined-only -j /usr/lib/*/libobs.so | grep -E '^(obs_|gs_|blog$)'; } >obs.def
    "$host-dlltool" -d obs.def -l "$prefix/lib/libobs.a"
  fi
  describe libobs "$(on_windows -lobs)" "-I$prefix/include/obs"
  sed -i "s/^Version: .*/Version: $(PKG_CONFIG_LIBDIR='' pkg-config --modversion /usr/lib/*/pkgconfig/libobs.pc)/" \
    "$prefix/lib/pkgconfig/libobs.pc"
}

build_libstb() {
  install -D -t "$prefix/include/stb" "$source"/stb_*.h
  printf '#define STB_IMAGE_IMPLEMENTATION\n#include <stb/stb_image.h>\n' >stb.c
  one_file_library stb stb.c -I"$prefix/include"
  describe stb -lstb
}

build_xxhash() {
  cp "$source/xxhash.h" "$prefix/include"
  one_file_library xxhash "$source/xxhash.c"
  describe libxxhash -lxxhash
}

build_eigen3() { cp -r "$source/Eigen" "$prefix/include" && describe eigen3; }
build_utfcpp() { cp -r /usr/include/utf8cpp "$prefix/include"; }
build_nlohmann-json3() { cp -r "$source/include/nlohmann" "$prefix/include" && describe nlohmann_json; }

# The headers alone. The driver's loader is looked for when the program runs.
build_vulkan-loader() { cp -r "$source"/vulkan-headers/include/{vulkan,vk_video} "$prefix/include" && describe vulkan; }

build_glslang() {
  with_cmake -DENABLE_{OPT,HLSL,GLSLANG_BINARIES,SPVREMAPPER,CTEST}=OFF
  one_file_library glslang-default-resource-limits -I"$source" "$source/StandAlone/ResourceLimits.cpp"
}

build_libplacebo() {
  sed -i 's/ __declspec(dllexport)//' "$source/src/include/libplacebo/config.h.in" # Or each DLL would export it all.
  with_meson --auto-features=disabled --prefer-static -Ddemos=false -Dvulkan=enabled -Dglslang=enabled \
    -Dvulkan-registry="$work/sources/vulkan-loader/vulkan-headers/registry/vk.xml"
}

build_opencv() {
  with_cmake -DBUILD_LIST=core,imgproc,video,features2d,flann -DCPU_DISPATCH=AVX2 -DOPENCV_LIB_ARCHIVE_INSTALL_PATH=lib \
    -DOPENCV_INCLUDE_INSTALL_PATH=include -DENABLE_PRECOMPILED_HEADERS=OFF -DCV_TRACE=OFF -DOPENCV_DLLVERSION= \
    -DBUILD_{ZLIB,TESTS,PERF_TESTS,JAVA,opencv_apps}=OFF -DWITH_PTHREADS_PF=ON \
    -DWITH_{IPP,ITT,OPENCL,PROTOBUF,ADE,QUIRC,EIGEN,LAPACK,VA,VA_INTEL,FFMPEG,JPEG,PNG,TIFF,WEBP,OPENJPEG,JASPER,OPENEXR,DIRECTX}=OFF
}

# On Linux it reads this machine's headers for X11, Wayland and sound, and looks for those libraries when it runs.
build_libsdl2() {
  [[ $system == windows ]] || unset PKG_CONFIG_LIBDIR
  with_cmake -DSDL_{SHARED,TEST,JOYSTICK,HAPTIC,HIDAPI,SENSOR,POWER,VULKAN,OPENGLES}=OFF -DSDL2_DISABLE_SDL2MAIN=ON \
    $(on_linux -DCMAKE_FIND_ROOT_PATH_MODE_{LIBRARY,INCLUDE,PACKAGE}=NEVER -DSDL_{SNDIO,KMSDRM,LIBSAMPLERATE}=OFF)
}

build_imgui() {
  cp "$source"/im{gui,gui_internal,config,stb_textedit}.h "$prefix/include"
  printf '#include <imgui%s.cpp>\n' '' _draw _tables _widgets >imgui_all.cpp
  one_file_library imgui "$cxxflags" -I"$source" imgui_all.cpp
  describe imgui "-limgui $(on_windows -limm32)"
}

# In order. Debian 13 has the FFmpeg and libplacebo that are wanted, and the Vulkan headers that they need.
packages=(zlib x264 x265 libvpx opus lame libogg libvorbis libtheora dav1d libwebp nv-codec-headers vulkan-loader ffmpeg
  fmtlib spdlog highway libpng1.6 libstb xxhash eigen3 nlohmann-json3 lcms2 imath openexr glslang libplacebo opencv
  expat utfcpp yaml-cpp pystring opencolorio frei0r obs libsdl2 imgui)
declare -A suites=([opencolorio]=trixie [zlib]=trixie [ffmpeg]=trixie [vulkan-loader]=trixie [libplacebo]=trixie
  [nv-codec-headers]=trixie)
declare -A installed=([frei0r]=frei0r-plugins-dev [obs]=libobs-dev [utfcpp]=libutfcpp-dev) # Only their headers are needed.
