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

if(HOLT_CLI)
  add_dependencies(cli_test holt)
  target_compile_definitions(cli_test PRIVATE HOLT_BINARY_DIR="${PROJECT_BINARY_DIR}")
endif()
