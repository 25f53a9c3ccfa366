cmake_minimum_required(VERSION 3.22)
project(Chartwright VERSION 1.0.0 DESCRIPTION "A debugger for parsing" LANGUAGES CXX)

option(CHARTWRIGHT_WINDOW "Build the window and all that draws; without it, the program needs no Qt" ON)
option(CHARTWRIGHT_TESTS "Build the tests" ON)
option(CHARTWRIGHT_BENCHMARKS "Build the benchmarks" OFF)
option(CHARTWRIGHT_WERROR "Treat compiler warnings as errors" OFF)
set(CHARTWRIGHT_SANITIZE "" CACHE STRING "Sanitizers, as for -fsanitize=")

option(CMAKE_UNITY_BUILD "Compile files in batches, which is much quicker from cold" ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 16 CACHE STRING "Files in a batch")

include(GNUInstallDirs)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_GLOBAL_AUTOGEN_TARGET ON)
set(CMAKE_AUTOGEN_ORIGIN_DEPENDS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
    add_compile_options(-Wall -Wextra -Wpedantic -Wno-missing-field-initializers)
    if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
        add_compile_options(-Wshadow=local -fno-semantic-interposition)
        # g++ 12 reports these falsely inside std::string.
        add_compile_options(-Wno-restrict -Wno-stringop-overflow -Wno-stringop-overread -Wno-array-bounds)
    endif()
    if(CHARTWRIGHT_WERROR)
        add_compile_options(-Werror)
    endif()
    if(CHARTWRIGHT_SANITIZE)
        add_compile_options(-fsanitize=${CHARTWRIGHT_SANITIZE} -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
        add_compile_definitions(CHARTWRIGHT_SANITIZED)
        add_link_options(-fsanitize=${CHARTWRIGHT_SANITIZE})
    endif()
endif()

# Dozens of test programs are linked; this linker does each in a fraction of the time.
include(CheckLinkerFlag)
check_linker_flag(CXX -fuse-ld=mold CHARTWRIGHT_HAS_MOLD)
if(CHARTWRIGHT_HAS_MOLD)
    add_link_options(-fuse-ld=mold)
endif()

# Headers that nearly every file includes, for precompiling.
set(CHARTWRIGHT_STANDARD_HEADERS
    <algorithm> <chrono> <cmath> <functional> <map> <memory> <optional> <ranges> <set> <span> <stop_token>
    <string> <unordered_map> <vector> <boost/unordered/unordered_flat_map.hpp>)
set(CHARTWRIGHT_QT_HEADERS <QAction> <QPainter> <QPainterPath> <QTimer> <QWidget> <QtGui/qevent.h>)

# Makes the sources in FOLDER into the library chartwright_NAME, where NAME is the folder's own name:
#
#   chartwright_layer(FOLDER [USES layers and libraries] [PRIVATE libraries] [PRECOMPILED layer])
#
# Its include path has links to its own folder and to those of the layers that it uses, and to no others.
# So an include that points the wrong way is not found.
function(chartwright_layer folder)
    cmake_parse_arguments(arg "" PRECOMPILED "USES;PRIVATE" ${ARGN})
    get_filename_component(folder ${folder} ABSOLUTE)
    get_filename_component(name ${folder} NAME)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp ${folder}/*.h)
    add_library(chartwright_${name} STATIC ${sources})
    target_link_libraries(chartwright_${name} PUBLIC ${arg_USES} PRIVATE ${arg_PRIVATE})
    if(arg_PRECOMPILED)
        target_precompile_headers(chartwright_${name} REUSE_FROM ${arg_PRECOMPILED})
    endif()

    set(root ${PROJECT_BINARY_DIR}/layers/${name})
    file(RELATIVE_PATH path ${PROJECT_SOURCE_DIR} ${folder})
    get_filename_component(parent ${root}/${path} DIRECTORY)
    file(MAKE_DIRECTORY ${parent})
    file(CREATE_LINK ${folder} ${root}/${path} SYMBOLIC RESULT failure)
    if(failure) # A file system without links does without the check.
        set(root ${PROJECT_SOURCE_DIR})
    endif()
    target_include_directories(chartwright_${name} PUBLIC ${root})
endfunction()

add_subdirectory(engine)
# From here on the time is spent inside Qt or the engine, and more optimisation would only slow the build.
string(REPLACE "-O2" "-O1" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
add_subdirectory(widgets)
add_subdirectory(app/lessons)
if(CHARTWRIGHT_WINDOW)
    add_subdirectory(app)
endif()
add_subdirectory(app/cli)
add_subdirectory(packaging)
if(CHARTWRIGHT_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
