# The extension module, as a project of its own that finds a build of the library. So no other build
# needs Python, and one library serves every interpreter. holt_build.py sets the variables.
cmake_minimum_required(VERSION 3.21)
project(holt_python LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
find_package(holt REQUIRED)
find_path(PYBIND11_INCLUDE_DIR pybind11/pybind11.h REQUIRED)
include(../cmake/layers.cmake)

add_library(native MODULE native/caller.cc native/module.cc native/values.cc)
# pybind11's headers are most of the work, so they are compiled once.
set_target_properties(native PROPERTIES UNITY_BUILD ON CXX_VISIBILITY_PRESET hidden
                                        PREFIX _ SUFFIX .so)
target_include_directories(native SYSTEM PRIVATE ${PYTHON_INCLUDE_DIR} ${PYBIND11_INCLUDE_DIR})
target_link_libraries(native PRIVATE holt::holt)
holt_warnings(native)

# With one name exported, link-time optimisation sees the library as it does in the executable. It
# takes the objects that hold intermediate code, and leaves the others as they were compiled.
target_link_options(native PRIVATE
  LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/native/exports.map
  $<$<CXX_COMPILER_ID:GNU>:-flto=auto> $<$<CONFIG:Release>:-s>)
