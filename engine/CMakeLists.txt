find_package(Boost 1.81 CONFIG REQUIRED COMPONENTS serialization)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(Iconv REQUIRED)
find_package(hwy CONFIG REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(Text REQUIRED IMPORTED_TARGET uchardet libutf8proc)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(REMOVE_ITEM sources ${CMAKE_CURRENT_SOURCE_DIR}/api/api.cpp)
add_library(chartwright_engine STATIC ${sources})
target_include_directories(chartwright_engine PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(chartwright_engine
    PUBLIC Boost::headers Threads::Threads
    PRIVATE Boost::serialization Eigen3::Eigen Iconv::Iconv hwy::hwy PkgConfig::Text ZLIB::ZLIB)
target_precompile_headers(chartwright_engine PRIVATE ${CHARTWRIGHT_STANDARD_HEADERS})
# It includes itself once for each instruction set.
set_source_files_properties(dense/dense_passes.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# What other programs link. It shows only chartwright::api, so they need none of the libraries above.
add_library(chartwright_api SHARED api/api.cpp)
add_library(Chartwright::engine ALIAS chartwright_api)
set_target_properties(chartwright_api PROPERTIES OUTPUT_NAME chartwright EXPORT_NAME engine
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
target_compile_features(chartwright_api PUBLIC cxx_std_17)
target_include_directories(chartwright_api PUBLIC
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/api> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(chartwright_api PRIVATE chartwright_engine)
if(NOT APPLE)
    target_link_options(chartwright_api PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/api/exports.map)
endif()
