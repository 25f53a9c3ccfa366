cmake_minimum_required(VERSION 3.22)
project(Stepper LANGUAGES CXX)

find_package(Chartwright 1.0 REQUIRED)
add_executable(stepper main.cpp)
target_link_libraries(stepper PRIVATE Chartwright::engine)
