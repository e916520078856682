find_package(benchmark REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_executable(holt_benchmarks ${sources})
target_link_libraries(holt_benchmarks PRIVATE holt::holt benchmark::benchmark)
target_compile_definitions(holt_benchmarks PRIVATE HOLT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
holt_warnings(holt_benchmarks)
