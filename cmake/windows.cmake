# What the Windows zip holds. Every file is linked statically, so that it needs nothing installed.

enable_language(RC)
find_library(ZLIB z REQUIRED) # For OpenCV.
target_link_libraries(smashpost_engine PUBLIC "${ZLIB}" shlwapi)
# libplacebo names glslang's archives by path, which CMake would put ahead of it as options.
set_property(TARGET PkgConfig::engine_libs APPEND PROPERTY INTERFACE_LINK_LIBRARIES ${engine_libs_LDFLAGS_OTHER})
set_property(TARGET PkgConfig::engine_libs PROPERTY INTERFACE_LINK_OPTIONS)
foreach(program smashpost smashpost-studio)
  target_sources(${program} PRIVATE windows/smashpost.rc)
  # The kernels and OpenColorIO's parsers expect the 8 MB of stack that they have elsewhere.
  target_link_options(${program} PRIVATE LINKER:--stack,8388608)
endforeach()
set_target_properties(libsmashpost PROPERTIES PREFIX lib)

add_executable(drop WIN32 windows/drop.cpp windows/smashpost.rc)
target_include_directories(drop PRIVATE src)
target_link_libraries(drop PRIVATE shlwapi)
target_link_options(drop PRIVATE -municode)

install(TARGETS smashpost smashpost-studio DESTINATION .)
install(PROGRAMS $<TARGET_FILE:drop> DESTINATION . RENAME "Drop LUT and recordings here.exe")
install(TARGETS libsmashpost DESTINATION library)
install(FILES include/smashpost.h examples/regrade.c DESTINATION library)
# These folders are laid out as each host's own is, so that they can be copied over it.
# OBS's is its folder in ProgramData. Releases from 28 look in bin/64bit there, and later ones are to look one level up.
install(TARGETS obs_plugin DESTINATION obs-studio/plugins/smashpost-obs/bin/64bit)
install(TARGETS obs_plugin DESTINATION obs-studio/plugins/smashpost-obs)
install(TARGETS frei0r_plugin DESTINATION editors/lib/frei0r-1)
install(FILES filters/frei0r/frei0r_smashpost.xml DESTINATION editors/bin/data/kdenlive/effects)
install(DIRECTORY filters/frei0r/shotcut/ DESTINATION editors/share/shotcut/qml/filters/smashpost)
install(FILES filters/frei0r/filter_frei0r.smashpost.yml DESTINATION editors/share/mlt/frei0r)
install(DIRECTORY samples/luts samples/presets samples/shaders docs DESTINATION .)
install(FILES README.md "windows/Start here.txt" DESTINATION .)
install(FILES LICENSE DESTINATION licences RENAME smashpost.txt)
install(DIRECTORY "${CMAKE_FIND_ROOT_PATH}/licences" DESTINATION .)
