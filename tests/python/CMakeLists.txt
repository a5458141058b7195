get_directory_property(test_environment DIRECTORY ${PROJECT_SOURCE_DIR}/tests DEFINITION test_environment)
set(python_environment ${test_environment} KITH_LIBRARY=$<TARGET_FILE:kith_library>
    PYTHONPATH=${PROJECT_SOURCE_DIR}/python:${PROJECT_SOURCE_DIR}/tests/support)
# The sanitizer must be loaded before the interpreter, which never frees all of its own memory.
if(KITH_SANITIZE STREQUAL "address")
  execute_process(COMMAND ${CMAKE_C_COMPILER} -print-file-name=libasan.so
                  OUTPUT_VARIABLE asan OUTPUT_STRIP_TRAILING_WHITESPACE)
  list(APPEND python_environment LD_PRELOAD=${asan} ASAN_OPTIONS=detect_leaks=0)
endif()

foreach(name test_package test_wheel)
  add_test(NAME python_${name} COMMAND ${KITH_PYTHON} -m unittest -v ${name}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(python_${name} PROPERTIES ENVIRONMENT "${python_environment}" TIMEOUT 600
                       LABELS python)
endforeach()
set_tests_properties(python_test_wheel PROPERTIES COST 200)
