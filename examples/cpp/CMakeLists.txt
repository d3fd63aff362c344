# cmake -S . -B build && cmake --build build && build/play_pool 127.0.0.1:50051
cmake_minimum_required(VERSION 3.16)
project(play_pool C CXX)

find_package(matchprobe REQUIRED)
add_executable(play_pool main.cc)
target_link_libraries(play_pool PRIVATE matchprobe::client)
