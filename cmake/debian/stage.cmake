# CPack runs this on the installed tree, before it packs it. It adds what Debian Policy asks of a
# package and a plain installation does not need.
set(share ${CPACK_TEMPORARY_DIRECTORY}${CPACK_PACKAGING_INSTALL_PREFIX}/share)
set(here ${CMAKE_CURRENT_LIST_DIR})

set(signer "${CPACK_PACKAGE_CONTACT}")
set(override_files lintian-overrides)
if(NOT signer MATCHES "<.+>")
  string(APPEND signer " <>")
  list(APPEND override_files maintainer.lintian-overrides)
endif()
if(CPACK_HOLT_STATIC)
  list(APPEND override_files static.lintian-overrides)
endif()
foreach(name IN LISTS override_files)
  file(READ ${here}/${name} text)
  file(APPEND ${share}/lintian/overrides/holt "${text}")
endforeach()
file(CHMOD ${share}/lintian/overrides/holt PERMISSIONS OWNER_READ OWNER_WRITE GROUP_READ WORLD_READ)

configure_file(${here}/changelog ${share}/doc/holt/changelog @ONLY NO_SOURCE_PERMISSIONS)
configure_file(${here}/copyright ${share}/doc/holt/copyright COPYONLY NO_SOURCE_PERMISSIONS)
execute_process(COMMAND gzip -9nf ${share}/doc/holt/changelog ${share}/man/man1/holt.1
                COMMAND_ERROR_IS_FATAL ANY)

# Folders are made under the builder's umask.
execute_process(COMMAND find ${CPACK_TEMPORARY_DIRECTORY} -type d -exec chmod 755 {} +
                COMMAND_ERROR_IS_FATAL ANY)
