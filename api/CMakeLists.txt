get_property(layers_below GLOBAL PROPERTY HOLT_LIBRARIES)
holt_layer(api ${layers_below})
target_include_directories(holt_api PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                                           $<INSTALL_INTERFACE:include>)
target_compile_features(holt_api PUBLIC cxx_std_20)
set_source_files_properties(engine.cc PROPERTIES COMPILE_DEFINITIONS
                                                 HOLT_VERSION="${PROJECT_VERSION}")
add_library(holt::holt ALIAS holt_api)
