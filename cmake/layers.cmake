function(holt_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wno-missing-field-initializers)
  # When it optimises, GCC 12 reports impossible sizes inside std::string's operator+.
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(${target} PRIVATE -Wno-array-bounds -Wno-restrict -Wno-stringop-overflow)
    target_link_options(${target} PRIVATE -Wno-stringop-overflow)
  endif()
  if(HOLT_WERROR)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
endfunction()

# The targets of one group have the same flags, and share the headers that the first precompiles.
function(holt_precompile target group)
  if(NOT HOLT_PRECOMPILE)
    return()
  endif()
  get_property(first GLOBAL PROPERTY HOLT_PRECOMPILED_${group})
  if(first)
    target_precompile_headers(${target} REUSE_FROM ${first})
  else()
    target_precompile_headers(${target} PRIVATE <algorithm> <array> <atomic> <chrono> <deque>
      <functional> <memory> <optional> <span> <string> <variant> <vector>
      <absl/container/flat_hash_map.h> <absl/container/flat_hash_set.h>
      <absl/container/inlined_vector.h> <absl/functional/function_ref.h> ${ARGN})
    set_property(GLOBAL PROPERTY HOLT_PRECOMPILED_${group} ${target})
  endif()
endfunction()

# Lets a user link the library into a shared object. No function of holt's may be replaced at load
# time, so calls are still inlined.
function(holt_shareable target)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    target_compile_options(${target} PRIVATE -fno-semantic-interposition)
  endif()
endfunction()

# holt_layer(NAME DEPENDENCY...) makes the library holt_NAME from the sources of this folder.
function(holt_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
  add_library(holt_${name} STATIC ${sources})
  target_include_directories(holt_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_link_libraries(holt_${name} PUBLIC ${ARGN})
  holt_warnings(holt_${name})
  holt_shareable(holt_${name})
  holt_precompile(holt_${name} libraries)
  set_property(GLOBAL APPEND PROPERTY HOLT_LIBRARIES holt_${name})
endfunction()
