find_package(Qt6 6.2 REQUIRED COMPONENTS Widgets)
find_package(nlohmann_json REQUIRED)

# It has no widget, and cannot include one.
chartwright_layer(session USES chartwright_lessons  chartwright_export chartwright_figures chartwright_model
    PRIVATE nlohmann_json::nlohmann_json)
target_precompile_headers(chartwright_session PRIVATE ${CHARTWRIGHT_STANDARD_HEADERS} <QPainterPath> <QTimer>)

chartwright_layer(window USES chartwright_session chartwright_panels)
target_precompile_headers(chartwright_window PRIVATE ${CHARTWRIGHT_STANDARD_HEADERS} ${CHARTWRIGHT_QT_HEADERS})
target_compile_definitions(chartwright_window PRIVATE CHARTWRIGHT_VERSION="${PROJECT_VERSION}")
file(GLOB texts CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/docs/*.md
    ${PROJECT_SOURCE_DIR}/docs/figures/* ${PROJECT_SOURCE_DIR}/resources/templates/*)
qt_add_resources(chartwright_window manual_and_templates PREFIX / BASE ${PROJECT_SOURCE_DIR} FILES ${texts})
set_target_properties(chartwright_session chartwright_window PROPERTIES AUTOMOC ON)
