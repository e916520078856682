holt_layer(lprolog holt_table)
target_link_libraries(holt_lprolog PRIVATE holt::re2)

# library.cc includes the standard library as string literals.
file(GLOB library_files CONFIGURE_DEPENDS library/*.elpi)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${library_files})
set(library_literals "")
foreach(path IN LISTS library_files)
  cmake_path(GET path FILENAME name)
  file(READ ${path} text)
  string(APPEND library_literals "TextPair{\"${name}\", R\"elpi(${text})elpi\"},\n")
endforeach()
file(CONFIGURE OUTPUT lprolog_library.inc CONTENT "@library_literals@" @ONLY)
target_include_directories(holt_lprolog PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
