# A project outside holt. It uses the installed package, or fetches HOLT_GIT if that is set.
cmake_minimum_required(VERSION 3.21)
project(embedding LANGUAGES CXX)

if(HOLT_GIT)
  include(FetchContent)
  FetchContent_Declare(holt GIT_REPOSITORY ${HOLT_GIT} GIT_TAG main)
  FetchContent_MakeAvailable(holt)

  find_package(GTest REQUIRED)
  add_executable(threads_test ../api/threads_test.cc)
  target_link_libraries(threads_test PRIVATE holt::holt GTest::gtest_main)
else()
  find_package(holt 0.1 REQUIRED)
endif()

add_executable(reach reach.cc)
target_link_libraries(reach PRIVATE holt::holt)

add_library(plugin SHARED plugin.cc)
target_link_libraries(plugin PRIVATE holt::holt)
target_link_options(plugin PRIVATE -Wl,-z,text)
add_executable(host host.cc)
target_link_libraries(host PRIVATE plugin)
