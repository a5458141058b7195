# Libraries that serve one export each. Only their headers are used here: kith loads them when a
# file of that format is first written (src/base/library.h).
option(KITH_CAIRO "Write PDF and PNG figures when Cairo and Pango are found" ON)
option(KITH_XLSX "Write workbooks when libxlsxwriter is found" ON)

target_link_libraries(kith_dependencies INTERFACE ${CMAKE_DL_LIBS})

# If pkg-config has `module`, compiles the sources with its headers, and with `macro` as the path
# of the shared library `name` under its versioned file name.
function(kith_load_on_use macro module name)
  pkg_check_modules(${macro} ${module})
  find_library(${macro}_FILE ${name} HINTS ${${macro}_LIBRARY_DIRS})
  if(NOT ${macro}_FOUND OR NOT ${macro}_FILE OR ${macro}_FILE MATCHES "\\.a$")
    return()
  endif()
  get_filename_component(file ${${macro}_FILE} REALPATH)
  string(REGEX REPLACE "(\\.so\\.[0-9]+)[.0-9]*$" "\\1" file ${file})
  list(TRANSFORM ${macro}_INCLUDE_DIRS PREPEND -isystem OUTPUT_VARIABLE headers)
  set_source_files_properties(${ARGN} PROPERTIES COMPILE_DEFINITIONS ${macro}="${file}"
                              COMPILE_OPTIONS "${headers}")
endfunction()

if(KITH_CAIRO)
  kith_load_on_use(KITH_PANGOCAIRO "pangocairo>=1.44" pangocairo-1.0 src/draw/cairo.c)
endif()
if(KITH_XLSX)
  kith_load_on_use(KITH_XLSXWRITER xlsxwriter xlsxwriter src/io/write/workbook.c)
endif()

# Where the .deb is installed, these are what it loads.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
    "libpangocairo-1.0-0, libxlsxwriter4, fonts-liberation, fonts-dejavu-core, fonts-wqy-microhei")
