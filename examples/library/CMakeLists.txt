cmake_minimum_required(VERSION 3.22)
project(psphunt_example LANGUAGES CXX)

find_package(psphunt 1 REQUIRED)
add_executable(example example.cpp)
target_link_libraries(example PRIVATE psphunt::psphunt)
