# What the Windows zip and the Linux archive have in common. Each file holds the libraries that it uses, so that it needs
# nothing installed.

target_sources(smashpost_engine PRIVATE src/platform/vulkan_loader.cpp)
find_library(ZLIB z REQUIRED) # For OpenCV.
target_link_libraries(smashpost_engine PUBLIC "${ZLIB}")
# libplacebo names glslang's archives by path, which CMake would put ahead of it as options.
set_property(TARGET PkgConfig::engine_libs APPEND PROPERTY INTERFACE_LINK_LIBRARIES ${engine_libs_LDFLAGS_OTHER})
set_property(TARGET PkgConfig::engine_libs PROPERTY INTERFACE_LINK_OPTIONS)

install(TARGETS smashpost smashpost-studio DESTINATION .)
install(TARGETS libsmashpost DESTINATION library)
install(FILES include/smashpost.h examples/regrade.c DESTINATION library)
# These folders are laid out as each host's own is, so that they can be copied over it.
install(TARGETS obs_plugin DESTINATION obs-studio/plugins/smashpost-obs/bin/64bit)
install(TARGETS frei0r_plugin DESTINATION editors/lib/frei0r-1)
install(DIRECTORY filters/frei0r/shotcut/ DESTINATION editors/share/shotcut/qml/filters/smashpost)
install(DIRECTORY samples/luts samples/presets samples/shaders docs DESTINATION .)
install(FILES README.md DESTINATION .)
install(FILES LICENSE DESTINATION licences RENAME smashpost.txt)
install(DIRECTORY "${CMAKE_FIND_ROOT_PATH}/licences" DESTINATION .)
