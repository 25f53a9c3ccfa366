# The command line lists the views also where nothing can be drawn.
chartwright_layer(view_list USES chartwright_parsers)
if(NOT CHARTWRIGHT_WINDOW)
    return()
endif()

find_package(Qt6 6.2 REQUIRED COMPONENTS Widgets Svg)
find_package(PkgConfig REQUIRED)
pkg_check_modules(Graphviz REQUIRED IMPORTED_TARGET libgvc libcgraph)
pkg_check_modules(Pango REQUIRED IMPORTED_TARGET pangocairo cairo-pdf)

# Graphviz cannot be cancelled and can crash, so it runs in a process of its own.
add_executable(chartwright-layout layout_process/main.cpp)
target_link_libraries(chartwright-layout PRIVATE PkgConfig::Graphviz)

# The layers, from the bottom up. Only the last has widgets.
chartwright_layer(diagram USES chartwright_deduction Qt6::Gui)
add_dependencies(chartwright_diagram chartwright-layout)

chartwright_layer(figures USES chartwright_diagram chartwright_engine chartwright_view_list)
target_precompile_headers(chartwright_figures PRIVATE ${CHARTWRIGHT_STANDARD_HEADERS} <QPainter> <QPainterPath>)

chartwright_layer(export USES chartwright_diagram chartwright_teaching PRIVATE PkgConfig::Pango)
qt_add_resources(chartwright_export pages PREFIX / BASE ${PROJECT_SOURCE_DIR} FILES ${PROJECT_SOURCE_DIR}/resources/steps.html)

chartwright_layer(model USES chartwright_deduction Qt6::Core)
set_target_properties(chartwright_model PROPERTIES AUTOMOC ON)

chartwright_layer(panels USES chartwright_figures chartwright_model Qt6::Widgets PRIVATE Qt6::Svg)
set_target_properties(chartwright_panels PROPERTIES AUTOMOC ON)
target_precompile_headers(chartwright_panels PRIVATE ${CHARTWRIGHT_STANDARD_HEADERS} ${CHARTWRIGHT_QT_HEADERS})
file(GLOB icons CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/*.svg)
qt_add_resources(chartwright_panels icons PREFIX / BASE ${PROJECT_SOURCE_DIR} FILES ${icons})
