# Takes Sharpwave's source by FetchContent: cmake -DSHARPWAVE_URL=<its git repository> ...
cmake_minimum_required(VERSION 3.21)
project(embedding CXX)

set(SHARPWAVE_TAG main CACHE STRING "The branch, tag or commit to take")
include(FetchContent)
FetchContent_Declare(sharpwave GIT_REPOSITORY ${SHARPWAVE_URL} GIT_TAG ${SHARPWAVE_TAG})
FetchContent_MakeAvailable(sharpwave)

add_executable(embedding main.cpp)
target_link_libraries(embedding PRIVATE sharpwave::sharpwave)
