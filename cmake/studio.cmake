# The window. Everything else builds without it, and links neither of its libraries.

option(SMASHPOST_STUDIO "Build smashpost-studio, if SDL2 and Dear ImGui are found" ON)
if(SMASHPOST_STUDIO)
  # Dear ImGui 1.92 changed how fonts and textures reach the renderer, and src/studio/window.cpp has the earlier way.
  pkg_check_modules(studio_libs IMPORTED_TARGET sdl2>=2.0.18 imgui<1.92)
endif()
if(NOT SMASHPOST_STUDIO OR NOT studio_libs_FOUND)
  message(STATUS "smashpost-studio is not built")
  return()
endif()

sources_in(studio_sources studio)
add_executable(smashpost-studio WIN32 ${studio_sources})
target_link_libraries(smashpost-studio PRIVATE smashpost_jobs PkgConfig::studio_libs)
target_compile_definitions(smashpost-studio PRIVATE SDL_MAIN_HANDLED) # On Windows, SDL would otherwise rename main().
set_target_properties(smashpost-studio PROPERTIES UNITY_BUILD ${SMASHPOST_UNITY} UNITY_BUILD_MODE GROUP)
if(NOT WIN32 AND NOT SMASHPOST_PORTABLE)
  install(TARGETS smashpost-studio)
  install(FILES src/studio/smashpost-studio.desktop DESTINATION "${CMAKE_INSTALL_DATADIR}/applications")
endif()
