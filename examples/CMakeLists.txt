cmake_minimum_required(VERSION 3.16)
project(regrade C)

find_package(smashpost REQUIRED)
add_executable(regrade regrade.c)
target_link_libraries(regrade PRIVATE smashpost::smashpost)
