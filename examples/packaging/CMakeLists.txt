# For FetchContent (SOURCE_SUBDIR examples/packaging) and add_subdirectory. It builds nothing.

cmake_minimum_required(VERSION 3.18)

get_filename_component(top "${CMAKE_CURRENT_LIST_DIR}/../.." ABSOLUTE)
file(STRINGS "${top}/fairsmw.h" version REGEX "^#define FAIRSMW_VERSION ")
string(REGEX MATCH "[0-9.]+" version "${version}")
project(fairsmw VERSION "${version}" LANGUAGES NONE)

add_library(fairsmw INTERFACE)
add_library(fairsmw::fairsmw ALIAS fairsmw)
target_include_directories(fairsmw INTERFACE "${top}")
if(NOT WIN32)
    target_link_libraries(fairsmw INTERFACE m)
endif()
