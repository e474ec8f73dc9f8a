if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  cmake_minimum_required(VERSION 3.16)
  project(unicview-port LANGUAGES C)
endif()

foreach(port IN ITEMS unicview-port unicview-port-buggy)
  add_executable(${port} clock.c link.c panel.c registers.c storage.c desktop.c)
  set_target_properties(${port} PROPERTIES C_STANDARD 11 C_STANDARD_REQUIRED ON C_EXTENSIONS OFF)
  target_compile_definitions(${port} PRIVATE _GNU_SOURCE)
endforeach()

target_compile_definitions(unicview-port-buggy PRIVATE PLANTED_BUG)
