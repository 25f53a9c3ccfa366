find_package(Boost 1.81 CONFIG REQUIRED COMPONENTS serialization)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(Iconv REQUIRED)
find_package(hwy CONFIG REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(Uchardet REQUIRED IMPORTED_TARGET uchardet)
pkg_check_modules(Utf8proc REQUIRED IMPORTED_TARGET libutf8proc)

# The layers, from the bottom up.
chartwright_layer(core USES Boost::headers Threads::Threads PRIVATE PkgConfig::Utf8proc)
chartwright_layer(forest USES chartwright_core PRIVATE Eigen3::Eigen)
target_precompile_headers(chartwright_forest PRIVATE ${CHARTWRIGHT_STANDARD_HEADERS})
set(headers PRECOMPILED chartwright_forest)
chartwright_layer(grammar USES chartwright_forest ${headers})
chartwright_layer(deduction USES chartwright_grammar ${headers})
chartwright_layer(parsers USES chartwright_deduction PRIVATE hwy::hwy ${headers})
chartwright_layer(formats USES chartwright_parsers
    PRIVATE Iconv::Iconv PkgConfig::Uchardet PkgConfig::Utf8proc ZLIB::ZLIB ${headers})
chartwright_layer(diagnosis USES chartwright_formats ${headers})
chartwright_layer(teaching USES chartwright_parsers ${headers})
chartwright_layer(workspace USES chartwright_diagnosis PRIVATE Boost::serialization ${headers})
# It includes itself once for each instruction set.
set_source_files_properties(parsers/dense/dense_passes.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_library(chartwright_engine INTERFACE)
target_link_libraries(chartwright_engine INTERFACE chartwright_teaching chartwright_workspace)

# What other programs link. It shows only chartwright::api, so they need none of the libraries above.
add_library(chartwright_api SHARED api/api.cpp)
add_library(Chartwright::engine ALIAS chartwright_api)
set_target_properties(chartwright_api PROPERTIES OUTPUT_NAME chartwright EXPORT_NAME engine
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
target_compile_features(chartwright_api PUBLIC cxx_std_17)
target_include_directories(chartwright_api PUBLIC
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/api> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(chartwright_api PRIVATE chartwright_formats)
if(NOT APPLE)
    target_link_options(chartwright_api PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/api/exports.map)
endif()
