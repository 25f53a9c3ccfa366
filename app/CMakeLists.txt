find_package(Qt6 6.2 REQUIRED COMPONENTS Widgets)
find_package(nlohmann_json REQUIRED)

# Everything but main(), so that tests can drive the real window.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS session/*.cpp session/*.h window/*.cpp window/*.h)
add_library(chartwright_app STATIC ${sources})
target_include_directories(chartwright_app PUBLIC ${PROJECT_SOURCE_DIR})
set_target_properties(chartwright_app PROPERTIES AUTOMOC ON)
target_link_libraries(chartwright_app PUBLIC chartwright_export chartwright_panels PRIVATE nlohmann_json::nlohmann_json)
target_precompile_headers(chartwright_app PRIVATE ${CHARTWRIGHT_STANDARD_HEADERS} ${CHARTWRIGHT_QT_HEADERS})
target_compile_definitions(chartwright_app PRIVATE CHARTWRIGHT_VERSION="${PROJECT_VERSION}")

file(GLOB_RECURSE samples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/sample_grammars/* ${PROJECT_SOURCE_DIR}/resources/lessons/*)
qt_add_resources(chartwright_app samples PREFIX / BASE ${PROJECT_SOURCE_DIR} FILES ${samples})
