find_package(nlohmann_json 3 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
list(FILTER sources EXCLUDE REGEX "/(main|new_delete)\\.cc$")
add_library(holt_cli STATIC ${sources})
target_link_libraries(holt_cli PUBLIC holt_api PRIVATE ${HOLT_EDIT_LIBRARIES}
                      nlohmann_json::nlohmann_json)
holt_warnings(holt_cli)
holt_shareable(holt_cli)  # It has the flags of the others, whose precompiled header it uses.
holt_precompile(holt_cli libraries)

add_executable(holt main.cc new_delete.cc)
target_link_libraries(holt PRIVATE holt_cli)
set_target_properties(holt PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
holt_warnings(holt)
if(HOLT_STATIC)
  target_link_options(holt PRIVATE -static -Wl,--gc-sections)
endif()
