# What `cmake --install` and the .deb hold. The `library` component is all that FFmpeg builds against.

include(CMakePackageConfigHelpers)
set(generated "${PROJECT_BINARY_DIR}/generated")

file(RELATIVE_PATH pkgconfig_to_prefix "/prefix/${CMAKE_INSTALL_LIBDIR}/pkgconfig" /prefix)
configure_file(cmake/smashpost.pc.in "${generated}/smashpost.pc" @ONLY)
write_basic_package_version_file("${generated}/smashpost-config-version.cmake" COMPATIBILITY SameMajorVersion)

install(TARGETS libsmashpost EXPORT smashpost COMPONENT library INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(FILES include/smashpost.h "${generated}/smashpost_options.h" TYPE INCLUDE COMPONENT library)
install(FILES "${generated}/smashpost.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig" COMPONENT library)
install(EXPORT smashpost NAMESPACE smashpost:: FILE smashpost-config.cmake
        DESTINATION "${CMAKE_INSTALL_LIBDIR}/cmake/smashpost")
install(FILES "${generated}/smashpost-config-version.cmake" DESTINATION "${CMAKE_INSTALL_LIBDIR}/cmake/smashpost")

install(TARGETS smashpost)
install(PROGRAMS scripts/batch-parallel.sh TYPE BIN RENAME smashpost-parallel)
install(TARGETS frei0r_plugin DESTINATION lib/frei0r-1)
install(FILES filters/frei0r/frei0r_smashpost.xml DESTINATION "${CMAKE_INSTALL_DATADIR}/kdenlive/effects")

# OBS, MLT and Shotcut look under their own prefix alone, so an install to /usr/local puts their files in /usr.
function(install_for_host destination)
  list(JOIN ARGN "\" \"" files)
  install(CODE "
    string(REGEX REPLACE \"^/usr/local/?$\" /usr host_prefix \"\${CMAKE_INSTALL_PREFIX}\")
    file(INSTALL \"${files}\" DESTINATION \"\${host_prefix}/${destination}\")")
endfunction()
set(editors "${PROJECT_SOURCE_DIR}/filters/frei0r")
install_for_host(share/mlt-7/frei0r "${editors}/filter_frei0r.smashpost.yml")
install_for_host(share/shotcut/qml/filters/smashpost "${editors}/shotcut/meta.qml" "${editors}/shotcut/ui.qml")
if(libobs_FOUND)
  string(REGEX REPLACE "^/usr/(local/)?" "" obs_libraries "${libobs_LIBDIR}")
  # OBS is moving its plugins from obs-plugins to obs-modules, and warns of one in the old place once it has moved.
  install_for_host("${obs_libraries}/obs-modules/plugins" $<TARGET_FILE:obs_plugin>)
  if(NOT IS_DIRECTORY "${libobs_LIBDIR}/obs-modules/core")
    install_for_host("${obs_libraries}/obs-plugins" $<TARGET_FILE:obs_plugin>)
  endif()
endif()
install(FILES "${generated}/smashpost.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(FILES "${generated}/smashpost.bash" DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions"
        RENAME smashpost)
install(FILES README.md TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY docs examples TYPE DOC)
install(DIRECTORY samples/luts samples/presets samples/shaders DESTINATION "${CMAKE_INSTALL_DATADIR}/smashpost")

file(CONFIGURE OUTPUT "${generated}/triggers" CONTENT "activate-noawait ldconfig\n")
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The smashpost project")
set(CPACK_PACKAGE_DESCRIPTION "Regrades recordings with a stage LUT as the console would show them.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION video)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Only OBS loads its plugin, so the package does not depend on it.
file(CONFIGURE OUTPUT "${generated}/cpack.cmake" CONTENT "set(SHLIBDEPS_EXECUTABLE dpkg-shlibdeps -xlibobs0 -xlibobs0t64)\n")
set(CPACK_PROJECT_CONFIG_FILE "${generated}/cpack.cmake")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "mesa-vulkan-drivers | vulkan-icd, fonts-dejavu-core")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "ffmpeg, parallel, obs-studio, fonts-noto-cjk")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA "${generated}/triggers")
include(CPack)
