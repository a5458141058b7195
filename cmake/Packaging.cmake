# The manual page, the completions, `cmake --install` and `cpack`.

if(KITH_SANITIZE STREQUAL "fuzzer")
  return()
endif()

# Built here so that warnings and linters see them; a test builds them against the installed copy.
foreach(example communities session)
  add_executable(kith_example_${example} EXCLUDE_FROM_ALL examples/${example}.c)
  target_include_directories(kith_example_${example} PRIVATE include)
  target_link_libraries(kith_example_${example} PRIVATE kith_library)
endforeach()

set(described ${PROJECT_BINARY_DIR}/described)
add_executable(kith_describe packaging/describe.c packaging/man.c packaging/bash.c packaging/zsh.c)
target_link_libraries(kith_describe PRIVATE kith_fronts kith_core)
add_custom_command(OUTPUT ${described}/kith.1 ${described}/kith.1.gz ${described}/kith ${described}/_kith
                   COMMAND ${CMAKE_COMMAND} -E make_directory ${described}
                   COMMAND kith_describe ${described}/kith.1 ${described}/kith ${described}/_kith
                   COMMAND gzip -9nkf ${described}/kith.1
                   DEPENDS kith_describe VERBATIM)
add_custom_target(kith_manual ALL DEPENDS ${described}/kith.1.gz)

# Paths in the pkg-config file are relative, so that the prefix can be chosen at install time.
file(RELATIVE_PATH pc_to_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
string(REGEX REPLACE "/$" "" pc_to_prefix "${pc_to_prefix}")
file(RELATIVE_PATH prefix_to_include ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(packaging/kith.pc.in ${described}/kith.pc @ONLY)

install(TARGETS kith kith_library)
install(DIRECTORY include/kith TYPE INCLUDE)
install(FILES ${described}/kith.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
# kith looks for the demos in ../share/kith/data, from the folder of its executable.
install(DIRECTORY data DESTINATION share/kith)
install(DIRECTORY docs examples TYPE DOC)
install(FILES README.md LICENSE TYPE DOC OPTIONAL)
install(FILES ${described}/kith.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${described}/kith DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
# Under /usr, Debian's zsh searches only vendor-completions.
install(CODE "
  set(folder site-functions)
  if(CMAKE_INSTALL_PREFIX MATCHES \"/usr/?$\" AND EXISTS /etc/debian_version)
    set(folder vendor-completions)
  endif()
  get_filename_component(zsh \"${CMAKE_INSTALL_DATADIR}/zsh\" ABSOLUTE BASE_DIR \"\${CMAKE_INSTALL_PREFIX}\")
  file(INSTALL \"${described}/_kith\" DESTINATION \"\${zsh}/\${folder}\")")

include(cmake/DebianPackage.cmake)
