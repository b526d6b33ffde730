# What the Linux archive has beyond cmake/archive.cmake.

# Each release of OBS names its library anew, so the plugin names none, and takes its functions from the running program.
target_link_options(obs_plugin PRIVATE LINKER:-z,undefs)
install(FILES filters/frei0r/frei0r_smashpost.xml DESTINATION editors/share/kdenlive/effects)
install(FILES filters/frei0r/filter_frei0r.smashpost.yml DESTINATION editors/share/mlt-7/frei0r)

# FFmpeg asks for the C++ library on x265's behalf, which would bring in the system's in place of the static one.
get_target_property(media_libraries PkgConfig::media_libs INTERFACE_LINK_LIBRARIES)
list(FILTER media_libraries EXCLUDE REGEX "stdc\\+\\+")
set_property(TARGET PkgConfig::media_libs PROPERTY INTERFACE_LINK_LIBRARIES ${media_libraries})
