find_package(Catch2 REQUIRED)

file(GLOB_RECURSE unit_sources CONFIGURE_DEPENDS *_test.cpp)
function(test_program name library)
  add_executable(${name} EXCLUDE_FROM_ALL main.cpp ${ARGN})
  target_include_directories(${name} PRIVATE .)
  target_compile_options(${name} PRIVATE -O0)
  target_link_libraries(${name} PRIVATE ${library} Catch2::Catch2)
  target_compile_definitions(${name} PRIVATE SMASHPOST_SAMPLES="${PROJECT_SOURCE_DIR}/samples")
endfunction()
test_program(unit_tests smashpost_jobs ${unit_sources})
# Most of a test's build time goes to its headers. Catch2's own code is in main.cpp, which therefore stays apart.
set_target_properties(unit_tests PROPERTIES UNITY_BUILD ${SMASHPOST_UNITY} UNITY_BUILD_BATCH_SIZE 0)
set_source_files_properties(main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# The part of those tests that ThreadSanitizer runs.
test_program(thread_tests smashpost_engine engine/threads_test.cpp)
set_target_properties(thread_tests PROPERTIES EXPORT_COMPILE_COMMANDS OFF)

# scripts/fuzz.sh builds these with the fuzzer and sanitizers. This target only keeps them compiling.
file(GLOB fuzz_sources CONFIGURE_DEPENDS fuzz/*.cpp)
add_library(fuzz_targets OBJECT EXCLUDE_FROM_ALL ${fuzz_sources})
target_link_libraries(fuzz_targets PRIVATE smashpost_engine)

foreach(shim failing_decoder failing_gpu few_threads)
  add_library(${shim} MODULE EXCLUDE_FROM_ALL shims/${shim}.cpp)
  target_link_libraries(${shim} PRIVATE ${CMAKE_DL_LIBS})
  add_dependencies(unit_tests ${shim})
endforeach()
target_link_libraries(failing_decoder PRIVATE PkgConfig::media_libs)

pkg_check_modules(x11 IMPORTED_TARGET x11)
if(libobs_FOUND AND x11_FOUND)
  add_executable(obs_host EXCLUDE_FROM_ALL obs/host.cpp)
  target_link_libraries(obs_host PRIVATE PkgConfig::libobs PkgConfig::x11)
  add_dependencies(unit_tests obs_host)
endif()
