holt_layer(prove holt_lf holt_proof holt_table)

file(READ calculus.elf calculus)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS calculus.elf)
configure_file(default_calculus.cc.in default_calculus.cc @ONLY)
target_sources(holt_prove PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/default_calculus.cc)
