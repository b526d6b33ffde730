# libsmashpost, the frei0r plugin, and the files that are generated from the option table.

# Exports the symbols that match `pattern` and no others. The library stays loaded once opened, because the libraries
# it uses keep threads of their own.
function(export_only target pattern)
  set(script "${PROJECT_BINARY_DIR}/generated/${target}.map")
  file(CONFIGURE OUTPUT "${script}" CONTENT "{ global: ${pattern}; local: *; };\n")
  target_link_options(${target} PRIVATE "LINKER:--version-script=${script},--no-undefined,-z,nodelete")
  set_target_properties(${target} PROPERTIES LINKER_LANGUAGE CXX)
endfunction()

add_library(libsmashpost SHARED src/engine/c_api.cpp)
target_link_libraries(libsmashpost PRIVATE smashpost_engine)
target_include_directories(libsmashpost INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
set_target_properties(libsmashpost PROPERTIES OUTPUT_NAME smashpost EXPORT_NAME smashpost
                      VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
export_only(libsmashpost "smashpost_*")

# The plugin holds its own copy of the engine, so that the one file can be put wherever a host looks.
add_library(frei0r MODULE filters/frei0r.c)
target_link_libraries(frei0r PRIVATE smashpost_engine)
target_compile_definitions(frei0r PRIVATE _GNU_SOURCE SMASHPOST_VERSION_MAJOR=${PROJECT_VERSION_MAJOR}
                           SMASHPOST_VERSION_MINOR=${PROJECT_VERSION_MINOR})
set_target_properties(frei0r PROPERTIES PREFIX "" OUTPUT_NAME smashpost LIBRARY_OUTPUT_DIRECTORY frei0r)
export_only(frei0r "f0r_*")

set(references "")
function(reference form name)
  set(output "${PROJECT_BINARY_DIR}/generated/${name}")
  add_custom_command(OUTPUT "${output}" COMMAND smashpost reference ${form} -y "${output}" DEPENDS smashpost VERBATIM)
  set(references ${references} "${output}" PARENT_SCOPE)
endfunction()
reference(man smashpost.1)
reference(bash smashpost.bash)
reference(avoptions smashpost_options.h)
add_custom_target(references ALL DEPENDS ${references})
