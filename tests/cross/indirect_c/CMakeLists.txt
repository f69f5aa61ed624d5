# There is no C runtime or LAPACK to link with, so only the map file tells who supplied MB03OY.
cmake_minimum_required(VERSION 3.21)
project(indirect C)
find_package(slicot_lsq 1.3 REQUIRED)
set_property(TARGET LAPACK::LAPACK PROPERTY INTERFACE_LINK_LIBRARIES "")
set(CMAKE_C_STANDARD_LIBRARIES "")

file(CONFIGURE OUTPUT main.c CONTENT "void ab01nd_(void); void start(void) { ab01nd_(); }")
file(CONFIGURE OUTPUT ab01nd.c CONTENT "void mb03oy_(void); void ab01nd_(void) { mb03oy_(); }")
file(CONFIGURE OUTPUT own.c CONTENT "void mb03oy_(void) {}")
add_library(slicot STATIC ${PROJECT_BINARY_DIR}/ab01nd.c ${PROJECT_BINARY_DIR}/own.c)
add_executable(indirect ${PROJECT_BINARY_DIR}/main.c)
target_link_libraries(indirect PRIVATE slicot slicot_lsq::slicot_lsq)
target_link_options(indirect PRIVATE
    /entry:start /nodefaultlib /force:unresolved /manifest:no /map:indirect.map)
