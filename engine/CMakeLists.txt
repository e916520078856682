holt_layer(engine holt_index)
holt_scalar_code(holt_engine)

# The collector counts bits for every pointer that it moves.
if(CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
  set_source_files_properties(machine/collector.cc PROPERTIES COMPILE_OPTIONS -mpopcnt
                                                      SKIP_PRECOMPILE_HEADERS ON)
endif()

# At link time GCC spends its budget for inlining elsewhere, and the run loop then calls its smallest
# helpers, at nearly twice the time.
if(HOLT_LTO)
  set_source_files_properties(machine/machine.cc PROPERTIES COMPILE_OPTIONS -fno-lto
                                                            SKIP_PRECOMPILE_HEADERS ON)
endif()
