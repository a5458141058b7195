find_package(PkgConfig REQUIRED)
set(THREADS_PREFER_PTHREAD_FLAG ON)
find_package(Threads REQUIRED)
pkg_check_modules(CORE REQUIRED IMPORTED_TARGET sqlite3>=3.36 jansson>=2.13 expat>=2.4
                  libarchive>=3.4 libutf8proc>=2.4 zlib>=1.2.11)
if(NOT KITH_LIBRARY_ONLY)
  pkg_check_modules(TERMINAL REQUIRED IMPORTED_TARGET ncursesw>=6.1 libedit>=3.0)
  # ncurses would choose other system headers than Flags.cmake has.
  list(FILTER TERMINAL_CFLAGS_OTHER EXCLUDE REGEX "^-D_[A-Z]+_SOURCE(=|$)")
  set_property(TARGET PkgConfig::TERMINAL PROPERTY INTERFACE_COMPILE_OPTIONS ${TERMINAL_CFLAGS_OTHER})
endif()

add_library(kith_dependencies INTERFACE)
target_link_libraries(kith_dependencies INTERFACE PkgConfig::CORE Threads::Threads m)

# The adapter knows igraph 0.10 and 1.x; other versions have other signatures.
if(KITH_IGRAPH)
  pkg_check_modules(ANY_IGRAPH QUIET igraph)
  pkg_check_modules(IGRAPH IMPORTED_TARGET igraph>=0.10 igraph<2)
  if(ANY_IGRAPH_FOUND AND NOT IGRAPH_FOUND)
    message(WARNING "igraph ${ANY_IGRAPH_VERSION} is not supported, so kith is built without "
                    "leiden, louvain, infomap and cnm. It needs igraph 0.10 or 1.x.")
  elseif(NOT IGRAPH_FOUND)
    message(STATUS "No igraph: kith is built without leiden, louvain, infomap and cnm")
  endif()
endif()
if(KITH_IGRAPH AND IGRAPH_FOUND)
  target_link_libraries(kith_dependencies INTERFACE PkgConfig::IGRAPH)
  target_compile_definitions(kith_dependencies INTERFACE KITH_HAVE_IGRAPH)
endif()
