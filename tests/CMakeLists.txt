find_package(GTest REQUIRED)

# Test bodies are large and run once, so optimising them only slows the build.
add_compile_options(-O0)
if(HOLT_LTO)
  add_compile_options(-fno-lto)
  add_link_options(-fno-lto)
endif()

# The files under tests/NAME/ are the executable NAME_test. It tests the layer NAME; links.txt lists
# any other layers that it needs.
foreach(layer IN LISTS HOLT_LAYERS)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${layer}/*.cc)
  list(FILTER sources EXCLUDE REGEX "/tests/api/generated/[^/]*$")
  if(NOT sources)
    continue()
  endif()
  set(links "")
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${layer}/links.txt)
    file(STRINGS ${layer}/links.txt links)
  endif()
  add_executable(${layer}_test ${sources})
  target_link_libraries(${layer}_test PRIVATE holt_${layer} ${links} GTest::gmock GTest::gtest_main)
  target_compile_definitions(${layer}_test PRIVATE HOLT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  holt_warnings(${layer}_test)
  holt_precompile(${layer}_test tests <gmock/gmock.h> <random>)
  add_test(NAME ${layer} COMMAND ${layer}_test)
endforeach()

# This one runs its own code many times, so it is optimised.
file(GLOB sources CONFIGURE_DEPENDS api/generated/*.cc)
add_executable(generated_test ${sources})
get_target_property(options generated_test COMPILE_OPTIONS)
list(TRANSFORM options REPLACE "^-O0$" -O1)
set_target_properties(generated_test PROPERTIES COMPILE_OPTIONS "${options}")
target_link_libraries(generated_test PRIVATE holt_api GTest::gtest_main)
holt_warnings(generated_test)
add_test(NAME generated COMMAND generated_test)

if(HOLT_CLI)
  add_dependencies(cli_test holt)
  target_compile_definitions(cli_test PRIVATE HOLT_BINARY_DIR="${PROJECT_BINARY_DIR}")
endif()
