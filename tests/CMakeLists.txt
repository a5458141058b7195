pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
find_program(KITH_PYTHON python3 HINTS /usr/bin REQUIRED)
add_compile_definitions(_GNU_SOURCE)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(kith_support OBJECT ${support_sources})
target_include_directories(kith_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(kith_support PUBLIC kith_core PkgConfig::CMOCKA)

set(test_environment KITH=$<TARGET_FILE:kith> KITH_SOURCE=${PROJECT_SOURCE_DIR}
    KITH_BUILD=${PROJECT_BINARY_DIR} KITH_SANITIZE=${KITH_SANITIZE}
    PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/support PYTHONDONTWRITEBYTECODE=1)

# A unit test with "thread" in its name also runs under TSan.
add_custom_target(threaded_tests)
file(GLOB unit_sources CONFIGURE_DEPENDS unit/test_*.c)
foreach(source ${unit_sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE kith_support kith_core)
  if(name MATCHES "^test_(tui|cli)")
    target_link_libraries(${name} PRIVATE kith_fronts)
  endif()
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${test_environment}" TIMEOUT 240)
  if(name MATCHES "thread")
    add_dependencies(threaded_tests ${name})
    set_tests_properties(${name} PROPERTIES LABELS threaded)
  endif()
endforeach()

foreach(folder cli tui)
  file(GLOB scripts CONFIGURE_DEPENDS ${folder}/test_*.py)
  foreach(script ${scripts})
    get_filename_component(name ${script} NAME_WE)
    add_test(NAME ${folder}_${name} COMMAND ${KITH_PYTHON} -m unittest -v ${name}
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/${folder})
    set_tests_properties(${folder}_${name} PROPERTIES ENVIRONMENT "${test_environment}"
                         TIMEOUT 240 LABELS ${folder})
  endforeach()
endforeach()

# The longest test under a sanitizer starts first, so that the others run beside it.
set_tests_properties(tui_test_random_keys PROPERTIES COST 100)

foreach(folder fuzz bench fit)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  endif()
endforeach()
