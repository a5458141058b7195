find_package(PkgConfig REQUIRED)
set(THREADS_PREFER_PTHREAD_FLAG ON)
find_package(Threads REQUIRED)
pkg_check_modules(CORE REQUIRED IMPORTED_TARGET sqlite3>=3.36 jansson>=2.13 expat>=2.4
                  libarchive>=3.4 libutf8proc>=2.4 zlib>=1.2.11)
if(NOT KITH_LIBRARY_ONLY)
  pkg_check_modules(TERMINAL REQUIRED IMPORTED_TARGET ncursesw>=6.1 libedit>=3.0)
endif()

add_library(kith_dependencies INTERFACE)
target_link_libraries(kith_dependencies INTERFACE PkgConfig::CORE Threads::Threads m)

# The adapter is written for igraph 0.10; other versions change its signatures.
if(KITH_IGRAPH)
  pkg_check_modules(IGRAPH IMPORTED_TARGET igraph>=0.10 igraph<0.11)
endif()
if(KITH_IGRAPH AND IGRAPH_FOUND)
  target_link_libraries(kith_dependencies INTERFACE PkgConfig::IGRAPH)
  target_compile_definitions(kith_dependencies INTERFACE KITH_HAVE_IGRAPH)
endif()
