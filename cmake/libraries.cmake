# libsmashpost, and the plugins for frei0r and OBS.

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
# MinGW writes an import library of the same name for the command and for the frei0r plugin, so this one has a folder.
set_target_properties(libsmashpost PROPERTIES OUTPUT_NAME smashpost EXPORT_NAME smashpost ARCHIVE_OUTPUT_DIRECTORY import
                      VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
export_only(libsmashpost "smashpost_*")

# A plugin holds its own copy of the engine, so that the one file can be put wherever a host looks.
function(plugin folder name exports)
  file(GLOB sources CONFIGURE_DEPENDS filters/${folder}/*.cpp)
  add_library(${folder}_plugin MODULE ${sources})
  target_include_directories(${folder}_plugin PRIVATE filters)
  target_link_libraries(${folder}_plugin PRIVATE smashpost_engine)
  set_target_properties(${folder}_plugin PROPERTIES PREFIX "" OUTPUT_NAME ${name} LIBRARY_OUTPUT_DIRECTORY ${folder}
                        UNITY_BUILD ${SMASHPOST_UNITY})
  export_only(${folder}_plugin ${exports})
endfunction()

plugin(frei0r smashpost "f0r_*")
target_compile_definitions(frei0r_plugin PRIVATE SMASHPOST_VERSION_MAJOR=${PROJECT_VERSION_MAJOR}
                           SMASHPOST_VERSION_MINOR=${PROJECT_VERSION_MINOR})
add_custom_target(frei0r DEPENDS frei0r_plugin)

pkg_check_modules(libobs IMPORTED_TARGET libobs>=28)
if(libobs_FOUND)
  plugin(obs smashpost-obs "obs_module_*")
  embed(obs_plugin effect_source filters/obs/*.effect)
  target_link_libraries(obs_plugin PRIVATE PkgConfig::libobs)
endif()

