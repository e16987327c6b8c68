# Puts real FFTs of three sizes into one shared library, and calls it from C++ and from Python:
#
#   cmake -S . -B build && cmake --build build && ctest --test-dir build --verbose

cmake_minimum_required(VERSION 3.16)
project(spectra C CXX)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE RelWithDebInfo)
endif()

set(KERNELSMITH "npx;kernelsmith" CACHE STRING "The command that runs the generator, as a list")

# --target x86 picks its vectors when it runs, so the library needs no -m flags and ships anywhere.
add_custom_command(
  OUTPUT kernels.h
  COMMAND ${KERNELSMITH} rfft 256 1000 4096 --type f32 --target x86
          --out ${CMAKE_CURRENT_BINARY_DIR}/kernels.h
  DEPENDS CMakeLists.txt
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
  VERBATIM)

add_library(spectra SHARED spectra.c kernels.h)
target_include_directories(spectra PUBLIC . PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(spectra PRIVATE m)

add_executable(tones tones.cpp)
target_compile_features(tones PRIVATE cxx_std_11)
target_link_libraries(tones PRIVATE spectra)

enable_testing()
add_test(NAME c++ COMMAND tones)
find_package(Python3 COMPONENTS Interpreter)
if(Python3_FOUND)
  add_test(NAME ctypes
           COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/tones.py $<TARGET_FILE:spectra>)
endif()
