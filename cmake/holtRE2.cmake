# Defines holt::re2, for holt's own build and for the installed package. Not every system ships RE2
# with a CMake package.
if(TARGET holt::re2)
  return()
endif()
find_path(HOLT_RE2_INCLUDE_DIR re2/re2.h REQUIRED)
find_library(HOLT_RE2_LIBRARY re2 REQUIRED)
mark_as_advanced(HOLT_RE2_INCLUDE_DIR HOLT_RE2_LIBRARY)
add_library(holt::re2 UNKNOWN IMPORTED)
set_target_properties(holt::re2 PROPERTIES IMPORTED_LOCATION ${HOLT_RE2_LIBRARY}
                                           INTERFACE_INCLUDE_DIRECTORIES ${HOLT_RE2_INCLUDE_DIR}
                                           INTERFACE_LINK_LIBRARIES Threads::Threads)

# Later versions of RE2 are built on Abseil.
file(STRINGS ${HOLT_RE2_INCLUDE_DIR}/re2/re2.h holt_re2_abseil REGEX "#include \"absl/")
if(holt_re2_abseil)
  foreach(holt_name absl_check absl_log flags flat_hash_map str_format strings synchronization)
    if(TARGET absl::${holt_name})
      target_link_libraries(holt::re2 INTERFACE absl::${holt_name})
    endif()
  endforeach()
endif()
