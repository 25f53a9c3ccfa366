find_package(Qt6 6.2 REQUIRED COMPONENTS Widgets Svg)
find_package(PkgConfig REQUIRED)
pkg_check_modules(Graphviz REQUIRED IMPORTED_TARGET libgvc libcgraph)
pkg_check_modules(Pango REQUIRED IMPORTED_TARGET pangocairo cairo-pdf)

# Graphviz cannot be cancelled and can crash, so it runs in a process of its own.
add_executable(chartwright-layout layout_process/main.cpp)
target_link_libraries(chartwright-layout PRIVATE PkgConfig::Graphviz)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS diagram/*.cpp export/*.cpp figures/*.cpp panels/*.cpp panels/*.h)
add_library(chartwright_widgets STATIC ${sources})
add_dependencies(chartwright_widgets chartwright-layout)
set_target_properties(chartwright_widgets PROPERTIES AUTOMOC ON)
target_link_libraries(chartwright_widgets PUBLIC chartwright_engine Qt6::Widgets Qt6::Svg PRIVATE PkgConfig::Pango)
file(RELATIVE_PATH helper_folder ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBEXECDIR}/chartwright)
set_source_files_properties(diagram/graph_layout.cpp PROPERTIES
    COMPILE_DEFINITIONS CHARTWRIGHT_HELPER_FOLDER="${helper_folder}")
target_precompile_headers(chartwright_widgets PRIVATE ${CHARTWRIGHT_STANDARD_HEADERS} ${CHARTWRIGHT_QT_HEADERS})

file(GLOB icons CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/*)
qt_add_resources(chartwright_widgets resources PREFIX / BASE ${PROJECT_SOURCE_DIR} FILES ${icons})
