# A user's project. Given a git URL and a tag it fetches fairsmw; otherwise it finds it installed.

cmake_minimum_required(VERSION 3.18)
project(consumer C)

if(url)
    include(FetchContent)
    FetchContent_Declare(fairsmw
        GIT_REPOSITORY ${url}
        GIT_TAG ${tag}
        SOURCE_SUBDIR examples/packaging)
    FetchContent_MakeAvailable(fairsmw)
elseif(DEFINED version)
    find_package(fairsmw ${version} REQUIRED)
else()
    find_package(fairsmw REQUIRED)
endif()

add_executable(consumer consumer.c)
target_link_libraries(consumer PRIVATE fairsmw::fairsmw)
