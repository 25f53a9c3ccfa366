find_package(Qt6 6.2 REQUIRED COMPONENTS Widgets Svg)
