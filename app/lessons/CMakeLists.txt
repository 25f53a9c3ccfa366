chartwright_layer(${CMAKE_CURRENT_SOURCE_DIR} USES chartwright_formats chartwright_teaching)

file(GLOB_RECURSE files RELATIVE ${PROJECT_SOURCE_DIR} CONFIGURE_DEPENDS
    ${PROJECT_SOURCE_DIR}/sample_grammars/* ${PROJECT_SOURCE_DIR}/resources/lessons/*)
list(TRANSFORM files PREPEND ${PROJECT_SOURCE_DIR}/ OUTPUT_VARIABLE paths)
add_custom_command(OUTPUT built_in.cpp DEPENDS embed.cmake ${paths} VERBATIM
    COMMAND ${CMAKE_COMMAND} -DOUTPUT=built_in.cpp -DBASE=${PROJECT_SOURCE_DIR} "-DFILES=${files}"
        -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake)
target_sources(chartwright_lessons PRIVATE built_in.cpp)
