cmake_minimum_required(VERSION 3.25)
project(smashpost VERSION 0.2.0 LANGUAGES C CXX
        DESCRIPTION "Super Smash Bros. Ultimate's post-processing as a video filter")

option(SMASHPOST_TESTS "Build the tests" ON)
option(SMASHPOST_UNITY "Compile each folder as one file, which is quicker from scratch" ON)
option(SMASHPOST_WERROR "Treat warnings as errors" OFF)
option(SMASHPOST_CHECK_BUILD "Build the SIMD kernels for this processor alone and barely optimised, which is far quicker" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
# The kernels alone gain from -O3, and the rest builds faster without it.
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers $<$<BOOL:${SMASHPOST_WERROR}>:-Werror>)
# GCC 12 warns falsely whenever a std::variant is moved, and takes each file of a unity build for a header.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>
                    $<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-subobject-linkage>)
add_link_options(LINKER:--as-needed)

include(GNUInstallDirs)
find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(fmt REQUIRED)
find_package(spdlog REQUIRED)
pkg_check_modules(engine_libs REQUIRED IMPORTED_TARGET libplacebo vulkan libhwy libpng stb OpenColorIO eigen3
                  nlohmann_json)
pkg_check_modules(media_libs REQUIRED IMPORTED_TARGET libavformat libavcodec libavfilter libavutil OpenEXR libxxhash
                  lcms2 libwebpdemux)

# Debian's OpenCV has no CMake or pkg-config files unless all of it is installed.
find_path(OPENCV_INCLUDE opencv2/video/tracking.hpp PATH_SUFFIXES opencv4 REQUIRED)
add_library(opencv INTERFACE)
target_include_directories(opencv SYSTEM INTERFACE "${OPENCV_INCLUDE}")
if(WIN32)
  add_compile_definitions(NOMINMAX _USE_MATH_DEFINES)
endif()
foreach(module video features2d flann imgproc core)
  find_library(OPENCV_${module} opencv_${module} REQUIRED)
  target_link_libraries(opencv INTERFACE "${OPENCV_${module}}")
endforeach()

# Sets `variable` to the sources in the named folders of src/.
function(sources_in variable)
  list(TRANSFORM ARGN REPLACE "(.+)" "${PROJECT_SOURCE_DIR}/src/\\1/*.cpp")
  file(GLOB_RECURSE found CONFIGURE_DEPENDS ${ARGN})
  # Most of a file's build time goes to its headers, so those of a folder are compiled as one.
  foreach(file ${found})
    string(REGEX REPLACE ".*/src/((media|jobs)/[a-z]+/|[a-z]+).*" "\\1" group "${file}")
    string(MAKE_C_IDENTIFIER "${group}" group)
    set_source_files_properties("${file}" PROPERTIES UNITY_GROUP "${group}")
  endforeach()
  set(${variable} ${found} PARENT_SCOPE)
endfunction()

# Adds the files that match `pattern` to `target`, as the C++ function `function(file name)`.
function(embed target function pattern)
  file(GLOB files CONFIGURE_DEPENDS "${pattern}")
  set(output "${PROJECT_BINARY_DIR}/generated/${function}.cpp")
  add_custom_command(OUTPUT "${output}" DEPENDS ${files} cmake/embed.cmake VERBATIM
    COMMAND "${CMAKE_COMMAND}" "-DOUTPUT=${output}" "-DFUNCTION=${function}" "-DFILES=${files}"
            -P "${PROJECT_SOURCE_DIR}/cmake/embed.cmake")
  target_sources(${target} PRIVATE "${output}")
  set_source_files_properties("${output}" PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON) # Lint runs with no build.
endfunction()

# The engine. It is loaded inside other people's FFmpeg, so it links no FFmpeg library.
set(platform platform/posix)
if(WIN32)
  set(platform platform/windows)
endif()
sources_in(engine_sources ${platform} base time color frame lut options net motion screen step cpu vulkan effects config plan engine)
file(GLOB kernel_sources CONFIGURE_DEPENDS src/cpu/kernels/*.cpp src/*/cpu.cpp src/effects/*/*cpu.cpp src/screen/mask.cpp)
list(REMOVE_ITEM engine_sources ${kernel_sources})
add_library(smashpost_engine STATIC ${engine_sources})
embed(smashpost_engine shader_source shaders/*.glsl)
embed(smashpost_engine weights_file weights/*)
target_include_directories(smashpost_engine PUBLIC src include "${PROJECT_BINARY_DIR}/generated/include")
# An effect's header has its folder's name. They are gathered here, so that src/effects/chain.h needs one line for each.
file(GLOB effect_headers CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}/src" src/effects/*/*.h)
set(effect_includes "")
foreach(header ${effect_headers})
  cmake_path(GET header STEM name)
  if(header STREQUAL "effects/${name}/${name}.h")
    string(APPEND effect_includes "#include \"${header}\"\n")
  endif()
endforeach()
file(CONFIGURE OUTPUT generated/include/effects/all.h CONTENT "#pragma once\n\n${effect_includes}")
# `smashpost devices -check` tries the plans in each effect's examples.txt, as the tests do.
file(GLOB example_files CONFIGURE_DEPENDS src/effects/*/examples.txt)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${example_files})
set(example_plans "")
foreach(file ${example_files})
  string(REGEX REPLACE ".*/([^/]+)/examples.txt" "\\1" name "${file}")
  file(STRINGS "${file}" plans REGEX "^plan ")
  list(TRANSFORM plans REPLACE "^plan (.+)" "    {\"${name}\", \"\\1\"},\n")
  string(APPEND example_plans ${plans})
endforeach()
configure_file(cmake/example_plans.h.in generated/include/effects/example_plans.h)
target_compile_definitions(smashpost_engine PUBLIC SMASHPOST_VERSION="${PROJECT_VERSION}")
target_link_libraries(smashpost_engine PUBLIC fmt::fmt spdlog::spdlog Threads::Threads PkgConfig::engine_libs opencv)

add_library(smashpost_kernels OBJECT ${kernel_sources})
target_include_directories(smashpost_kernels PRIVATE src)
target_link_libraries(smashpost_kernels PRIVATE fmt::fmt PkgConfig::engine_libs)
target_compile_options(smashpost_kernels PRIVATE -ffp-contract=fast -fno-math-errno)
target_sources(smashpost_engine PRIVATE $<TARGET_OBJECTS:smashpost_kernels>)
if(SMASHPOST_CHECK_BUILD)
  target_compile_options(smashpost_engine PUBLIC -DHWY_COMPILE_ONLY_STATIC)
  target_compile_options(smashpost_kernels PRIVATE -march=native -DHWY_COMPILE_ONLY_STATIC -O1)
  set_target_properties(smashpost_kernels PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
  # Every such processor has NEON, and the kernels assume vectors of a known size, which rules SVE out. Highway counts the
  # AES instructions as part of NEON, but no kernel uses one, so this also runs where they are absent.
  set(neon -march=armv8-a+crypto -DHWY_COMPILE_ONLY_STATIC)
  target_compile_options(smashpost_engine PUBLIC ${neon})
  target_compile_options(smashpost_kernels PRIVATE -O3 ${neon})
else()
  # Processors with SSSE3 and no SSE4 are too few to be worth a fifth build of every kernel.
  target_compile_options(smashpost_kernels PRIVATE -O3 -DHWY_DISABLED_TARGETS=HWY_SSSE3)
endif()

sources_in(job_sources media jobs)
add_library(smashpost_jobs STATIC ${job_sources})
embed(smashpost_jobs page_source src/jobs/pictures/*.html)
target_link_libraries(smashpost_jobs PUBLIC smashpost_engine PkgConfig::media_libs)
target_compile_definitions(smashpost_jobs PUBLIC __STDC_CONSTANT_MACROS)

sources_in(cli_sources cli)
add_executable(smashpost ${cli_sources})
target_link_libraries(smashpost PRIVATE smashpost_jobs)
target_compile_definitions(smashpost PRIVATE SMASHPOST_SYSTEM="${CMAKE_SYSTEM_NAME} ${CMAKE_SYSTEM_PROCESSOR}")

set_target_properties(smashpost_engine smashpost_jobs smashpost PROPERTIES UNITY_BUILD ${SMASHPOST_UNITY} UNITY_BUILD_MODE GROUP)

include(cmake/libraries.cmake)
include(cmake/studio.cmake)
if(WIN32)
  include(cmake/archive.cmake)
  include(cmake/windows.cmake)
elseif(SMASHPOST_PORTABLE)
  include(cmake/archive.cmake)
  include(cmake/linux.cmake)
else()
  include(cmake/references.cmake)
  include(cmake/install.cmake)
endif()

if(SMASHPOST_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
