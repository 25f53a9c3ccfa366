find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
add_compile_definitions(CHARTWRIGHT_VERSION="${PROJECT_VERSION}")

# The layers, from the bottom up. Only the last has Qt.
chartwright_layer(arguments USES chartwright_formats chartwright_workspace chartwright_view_list PRIVATE CLI11::CLI11)
chartwright_layer(commands USES chartwright_arguments chartwright_diagnosis chartwright_lessons
    PRIVATE nlohmann_json::nlohmann_json)

add_executable(chartwright ../main.cpp)
target_link_libraries(chartwright PRIVATE chartwright_commands)
file(RELATIVE_PATH helper_folder ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBEXECDIR}/chartwright)
target_compile_definitions(chartwright PRIVATE CHARTWRIGHT_HELPER_FOLDER="${helper_folder}"
    CHARTWRIGHT_HAS_WINDOW=$<IF:$<BOOL:${CHARTWRIGHT_WINDOW}>,true,false>)

if(CHARTWRIGHT_WINDOW)
    find_package(Qt6 6.2 REQUIRED COMPONENTS Widgets)
    chartwright_layer(drawing USES chartwright_commands chartwright_window)
    add_executable(chartwright-window ../window_main.cpp)
    target_link_libraries(chartwright-window PRIVATE chartwright_drawing)
    add_dependencies(chartwright chartwright-window)
endif()
