find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

# Everything but main(), so that tests can drive the real window.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS cli/*.cpp window/*.cpp window/*.h)
add_library(chartwright_app STATIC ${sources})
target_link_libraries(chartwright_app PUBLIC chartwright_engine PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
set_source_files_properties(cli/command_line.cpp PROPERTIES
    COMPILE_DEFINITIONS CHARTWRIGHT_VERSION="${PROJECT_VERSION}")

add_executable(chartwright main.cpp)
target_link_libraries(chartwright PRIVATE chartwright_app)
