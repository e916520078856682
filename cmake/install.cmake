# `cmake --install` and the Debian package.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS holt)
install(DIRECTORY api/include/ TYPE INCLUDE)
install(DIRECTORY docs examples TYPE DOC)
install(FILES README.md TYPE DOC)

get_property(libraries GLOBAL PROPERTY HOLT_LIBRARIES)
set(archive_folder ${CMAKE_INSTALL_LIBDIR}/holt)
install(TARGETS ${libraries} EXPORT holt ARCHIVE DESTINATION ${archive_folder})
if(HOLT_LTO)
  # Another version of GCC would refuse this one's intermediate code.
  install(CODE "
    file(GLOB archives \"\$ENV{DESTDIR}\${CMAKE_INSTALL_PREFIX}/${archive_folder}/*.a\")
    foreach(archive IN LISTS archives)
      execute_process(COMMAND ${CMAKE_OBJCOPY} -R .gnu.lto_* -R .gnu.debuglto_* \${archive}
                      COMMAND_ERROR_IS_FATAL ANY)
    endforeach()")
endif()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/holt)
install(EXPORT holt NAMESPACE holt:: FILE holtTargets.cmake DESTINATION ${package_folder})
write_basic_package_version_file(holtConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/holtConfig.cmake cmake/holtGMP.cmake cmake/holtRE2.cmake
              ${PROJECT_BINARY_DIR}/holtConfigVersion.cmake
        DESTINATION ${package_folder})

install(CODE "
  set(HOLT \"$<TARGET_FILE:holt>\")
  set(PAGE \"${PROJECT_BINARY_DIR}/holt.1\")
  include(\"${PROJECT_SOURCE_DIR}/cmake/man_page.cmake\")")
install(FILES ${PROJECT_BINARY_DIR}/holt.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

set(HOLT_MAINTAINER "The holt project" CACHE STRING "Of the Debian package, as NAME <ADDRESS>")
set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "${HOLT_MAINTAINER}")
set(CPACK_PRE_BUILD_SCRIPTS ${PROJECT_SOURCE_DIR}/cmake/debian/stage.cmake)
set(CPACK_HOLT_STATIC ${HOLT_STATIC})
set(CPACK_PACKAGE_DESCRIPTION "Runs Twelf and Elpi programs with tabling, decides propositional
formulas and parses left-recursive grammars. Includes a C++ library.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "graphviz, libabsl-dev, libboost-dev, libboost-context-dev,\
 libgmp-dev, libre2-dev")
if(NOT HOLT_STATIC)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
endif()
include(CPack)
