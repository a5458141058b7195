# What `cpack` makes.
set(CPACK_GENERATOR DEB)
set(KITH_MAINTAINER "kith developers <maintainers@kith.invalid>" CACHE STRING
    "Whom the Debian package names; give a real address if you publish it")
set(CPACK_PACKAGE_CONTACT ${KITH_MAINTAINER})
set(CPACK_PACKAGE_DESCRIPTION "kith shows two nodes of a network in the terminal, and asks whether they
belong together. The answers steer community detectors, which run again after
each one. The package holds the program, its demos and the C library.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE
    GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_SOURCE_DIR}/packaging/debian/triggers)
set(CPACK_PRE_BUILD_SCRIPTS ${PROJECT_SOURCE_DIR}/packaging/debian/stage.cmake)
include(CPack)
