# Run by cpack: adds what Debian asks of a package, and an installed prefix has no use for.
set(share ${CPACK_TEMPORARY_DIRECTORY}/usr/share)
set(ENV{LC_ALL} C)
string(TIMESTAMP now "%a, %d %b %Y %H:%M:%S +0000" UTC)
file(WRITE ${share}/doc/kith/changelog "kith (${CPACK_PACKAGE_VERSION}) unstable; urgency=medium

  * Built from source. The README and docs/ describe this version.

 -- ${CPACK_PACKAGE_CONTACT}  ${now}
")
execute_process(COMMAND gzip -9nf ${share}/doc/kith/changelog)
configure_file(${CMAKE_CURRENT_LIST_DIR}/lintian-overrides ${share}/lintian/overrides/kith COPYONLY)
execute_process(COMMAND chmod -R u=rwX,go=rX ${share}/doc/kith ${share}/lintian)
