add_executable(kith_trial trial.c ../support/interview.c ../support/sorting.c)
target_include_directories(kith_trial PRIVATE ..)
target_link_libraries(kith_trial PRIVATE kith_core)
