cmake_minimum_required(VERSION 3.21)
project(traffic CXX)

find_package(sharpwave REQUIRED)

add_executable(traffic main.cpp)
target_link_libraries(traffic PRIVATE sharpwave::sharpwave)

add_executable(check_traffic check.cpp)
target_link_libraries(check_traffic PRIVATE sharpwave::sharpwave)
