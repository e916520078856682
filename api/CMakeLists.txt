get_property(layers_below GLOBAL PROPERTY HOLT_LIBRARIES)
holt_layer(api ${layers_below})
target_include_directories(holt_api PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                                           $<INSTALL_INTERFACE:include>)
target_compile_features(holt_api PUBLIC cxx_std_20)
set_source_files_properties(engine.cc PROPERTIES COMPILE_DEFINITIONS
                                                 HOLT_VERSION="${PROJECT_VERSION}")
add_library(holt::holt ALIAS holt_api)
set_target_properties(holt_api PROPERTIES EXPORT_NAME holt)

# With holt_DIR set to this folder of the build, another project finds the library uninstalled.
if(PROJECT_IS_TOP_LEVEL)
  export(TARGETS ${layers_below} holt_api NAMESPACE holt:: FILE holtTargets.cmake)
  foreach(name Config GMP RE2)
    configure_file(${PROJECT_SOURCE_DIR}/cmake/holt${name}.cmake . COPYONLY)
  endforeach()
endif()
