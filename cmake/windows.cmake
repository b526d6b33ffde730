# What the Windows zip has beyond cmake/archive.cmake.

enable_language(RC)
target_link_libraries(smashpost_engine PUBLIC shlwapi)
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

install(PROGRAMS $<TARGET_FILE:drop> DESTINATION . RENAME "Drop LUT and recordings here.exe")
# Releases of OBS from 28 look in bin/64bit, and later ones are to look one level up.
install(TARGETS obs_plugin DESTINATION obs-studio/plugins/smashpost-obs)
install(FILES filters/frei0r/frei0r_smashpost.xml DESTINATION editors/bin/data/kdenlive/effects)
install(FILES filters/frei0r/filter_frei0r.smashpost.yml DESTINATION editors/share/mlt/frei0r)
install(FILES "windows/Start here.txt" DESTINATION .)
