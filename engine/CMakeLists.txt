holt_layer(engine holt_index)
holt_scalar_code(holt_engine)

# The collector counts bits for every pointer that it moves.
if(CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
  set_source_files_properties(machine/collector.cc PROPERTIES COMPILE_OPTIONS -mpopcnt
                                                      SKIP_PRECOMPILE_HEADERS ON)
endif()
