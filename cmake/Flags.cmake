set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# Only system.c sees more than POSIX.
add_compile_definitions(_XOPEN_SOURCE=700 KITH_VERSION="${PROJECT_VERSION}")
set_source_files_properties(src/base/system.c PROPERTIES COMPILE_OPTIONS "-D_GNU_SOURCE;-D_DARWIN_C_SOURCE")
if(KITH_POSIX_ONLY)
  set_source_files_properties(src/base/system.c PROPERTIES COMPILE_DEFINITIONS KITH_POSIX_ONLY)
endif()
# Fused multiply-adds would round differently from one processor to the next.
add_compile_options(-Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes
                    -ffp-contract=off -fno-math-errno -fopenmp-simd)
if(KITH_WERROR)
  add_compile_options(-Werror)
endif()

if(KITH_SANITIZE STREQUAL "address")
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
elseif(KITH_SANITIZE STREQUAL "thread")
  set(sanitizers -fsanitize=thread)
elseif(KITH_SANITIZE STREQUAL "fuzzer")
  set(sanitizers -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all)
elseif(KITH_SANITIZE)
  message(FATAL_ERROR "KITH_SANITIZE is address, thread or fuzzer, not ${KITH_SANITIZE}")
endif()

if(sanitizers)
  add_compile_options(-O1 -g1 -fno-omit-frame-pointer ${sanitizers})
  add_link_options(${sanitizers})
elseif(NOT CMAKE_BUILD_TYPE)
  add_compile_options(-O2 -g1)
endif()
