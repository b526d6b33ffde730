# libsmashpost and the frei0r plugin.

# Exports the symbols that match `pattern` and no others. The library stays loaded once opened, because the libraries
# it uses keep threads of their own.
function(export_only target pattern)
  set(script "${PROJECT_BINARY_DIR}/generated/${target}.map")
  file(CONFIGURE OUTPUT "${script}" CONTENT "{ global: ${pattern}; local: *; };\n")
  target_link_options(${target} PRIVATE "LINKER:--version-script=${script},--no-undefined"
                      "LINKER:$<IF:$<BOOL:${WIN32}>,--export-all-symbols,-znodelete>")
  set_target_properties(${target} PROPERTIES LINKER_LANGUAGE CXX)
endfunction()

set_source_files_properties(src/engine/c_api.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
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

