foreach(reader lf lprolog grammar tptp certificate lsp twelf)
  add_executable(fuzz_${reader} ${reader}.cc)
  target_link_libraries(fuzz_${reader} PRIVATE holt::holt)
  target_link_options(fuzz_${reader} PRIVATE -fsanitize=fuzzer)
  holt_warnings(fuzz_${reader})
endforeach()

# The fuzzing build has no command line.
find_package(nlohmann_json 3 REQUIRED)
file(GLOB server CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/cli/lsp/*.cc)
target_sources(fuzz_lsp PRIVATE ${server})
target_link_libraries(fuzz_lsp PRIVATE nlohmann_json::nlohmann_json)
file(GLOB twelf_server CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/cli/twelf/*.cc)
target_sources(fuzz_twelf PRIVATE ${twelf_server})
