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
install(TARGETS frei0r DESTINATION lib/frei0r-1)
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
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "mesa-vulkan-drivers | vulkan-icd")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "ffmpeg, parallel")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA "${generated}/triggers")
include(CPack)
