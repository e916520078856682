cmake_minimum_required(VERSION 3.20)
project(holt VERSION 0.1.0 LANGUAGES CXX)

option(HOLT_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(HOLT_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)

find_package(absl REQUIRED)
find_package(Boost REQUIRED)
find_package(Threads REQUIRED)

include(cmake/layers.cmake)

# Bottom first. A folder includes only folders before it.
set(HOLT_LAYERS support term unify index engine table proof frontend lf lprolog prove grammar api cli)
foreach(layer IN LISTS HOLT_LAYERS)
  if(EXISTS ${PROJECT_SOURCE_DIR}/${layer}/CMakeLists.txt)
    add_subdirectory(${layer})
  endif()
endforeach()

if(HOLT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
