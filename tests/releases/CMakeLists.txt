# Builds each release's program against an installed Matchprobe, as an outside project would.
cmake_minimum_required(VERSION 3.25)
project(released_programs C CXX)

find_package(matchprobe REQUIRED)
file(GLOB programs */program.cc)
foreach(program IN LISTS programs)
  cmake_path(GET program PARENT_PATH directory)
  cmake_path(GET directory FILENAME release)
  add_executable(${release} ${program})
  target_link_libraries(${release} PRIVATE matchprobe::client)
endforeach()
