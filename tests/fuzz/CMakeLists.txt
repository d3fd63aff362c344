add_library(formats_fuzz_target OBJECT formats_fuzzer.cc)
target_link_libraries(formats_fuzz_target PUBLIC matchprobe_formats ZLIB::ZLIB)

option(MATCHPROBE_BUILD_FUZZERS "Link the fuzzer of the file readers" OFF)
if(NOT MATCHPROBE_BUILD_FUZZERS)
  return()
endif()

# Needs Clang:
#   cmake --preset asan -B build/fuzz -DCMAKE_CXX_COMPILER=clang++-22 -DMATCHPROBE_BUILD_FUZZERS=ON
#   cmake --build build/fuzz --target formats_fuzzer
#   mkdir -p build/fuzz/corpus
#   build/fuzz/bin/formats_fuzzer -max_total_time=120 build/fuzz/corpus tests/fuzz/seeds
target_compile_options(matchprobe_formats PRIVATE -fsanitize=fuzzer-no-link)
# Since version 18, Clang names some templates otherwise than the GCC that built Abseil does.
foreach(target matchprobe_formats matchprobe_status)
  target_compile_options(${target} PRIVATE -fclang-abi-compat=17)
endforeach()

add_executable(formats_fuzzer ../../client/cli/disk.cc)
target_link_libraries(formats_fuzzer PRIVATE formats_fuzz_target)
target_link_options(formats_fuzzer PRIVATE -fsanitize=fuzzer)
