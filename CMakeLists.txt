cmake_minimum_required(VERSION 3.20)

# The version is written down once, in the public header.
set(public_header ${CMAKE_CURRENT_SOURCE_DIR}/include/panelcheck/panelcheck.h)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${public_header})
file(STRINGS ${public_header} version_lines REGEX "^#define PNL_VERSION_(MAJOR|MINOR|PATCH) ")
string(REGEX MATCHALL "[0-9]+" version_numbers "${version_lines}")
list(JOIN version_numbers . version)

project(panelcheck VERSION ${version} LANGUAGES C
        DESCRIPTION "Conformance harness and fuzzer for serial and I2C display panels")
string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" is_top_level)

option(PANELCHECK_TESTS "Build the tests; they need Check, umockdev, libmodbus and mbpoll" OFF)
option(PANELCHECK_SANITIZE "Build with ASan and UBSan" OFF)
option(PANELCHECK_FUZZERS "Build the libFuzzer targets; they need clang" OFF)
option(PANELCHECK_FUZZ_INSTRUMENT "Add libFuzzer's instrumentation; turn off if CFLAGS decide" ON)
set(PANELCHECK_FUZZ_ENGINE -fsanitize=fuzzer CACHE STRING "What those targets are linked with")
option(PANELCHECK_FUZZ_LINK_CXX "Link them with the C++ compiler, as an engine may need" OFF)
option(PANELCHECK_COVERAGE "Build for llvm-cov; it needs clang" OFF)
option(PANELCHECK_WERROR "Make warnings errors" OFF)

if(NOT CMAKE_BUILD_TYPE AND is_top_level)
  set(CMAKE_BUILD_TYPE RelWithDebInfo CACHE STRING "" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes
                    -Wmissing-prototypes -Wformat-security)
if(PANELCHECK_WERROR)
  add_compile_options(-Werror)
endif()
if(PANELCHECK_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()
if(PANELCHECK_FUZZERS AND PANELCHECK_FUZZ_INSTRUMENT)
  add_compile_options(-fsanitize=fuzzer-no-link)
  add_link_options(-fsanitize=fuzzer-no-link)
endif()
if(PANELCHECK_COVERAGE)
  add_compile_options(-fprofile-instr-generate -fcoverage-mapping)
  add_link_options(-fprofile-instr-generate)
endif()

find_package(PkgConfig REQUIRED)
pkg_check_modules(SERIALPORT REQUIRED IMPORTED_TARGET libserialport)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)
pkg_check_modules(INIH REQUIRED IMPORTED_TARGET inih)
pkg_check_modules(IMAGES REQUIRED IMPORTED_TARGET libpng libjpeg)
pkg_check_modules(QRENCODE REQUIRED IMPORTED_TARGET libqrencode)
pkg_check_modules(HTTP REQUIRED IMPORTED_TARGET libmicrohttpd>=0.9.71)
pkg_check_modules(PCAP REQUIRED IMPORTED_TARGET libpcap>=1.10)
find_file(UNIFONT_HEX unifont.hex PATH_SUFFIXES share/unifont REQUIRED)

# A layer is a library made of its folder's sources, linked to the layers that it may import.
function(add_layer folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.c)
  list(FILTER sources EXCLUDE REGEX "/cli/main.c$")

  add_library(pnl_${folder} STATIC ${sources})
  target_include_directories(pnl_${folder} PUBLIC ${PROJECT_SOURCE_DIR})
  target_compile_definitions(pnl_${folder} PUBLIC _GNU_SOURCE PNL_VERSION="${PROJECT_VERSION}")
  target_link_libraries(pnl_${folder} PUBLIC ${ARGN})
  set_target_properties(pnl_${folder} PROPERTIES POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)
endfunction()

add_layer(support PkgConfig::IMAGES PkgConfig::INIH)
add_layer(codecs)
add_layer(oracles pnl_codecs pnl_support PkgConfig::QRENCODE m)
add_layer(conformance pnl_oracles PkgConfig::SERIALPORT)
add_layer(captures pnl_conformance PkgConfig::PCAP)
add_layer(characterise pnl_captures)
add_layer(reports pnl_characterise PkgConfig::JANSSON)
add_layer(emulator pnl_reports PkgConfig::HTTP)
add_layer(fuzz pnl_emulator)
add_layer(cli pnl_fuzz)
target_compile_options(pnl_codecs PRIVATE -ffreestanding)

add_executable(make-font tools/make_font.c)
target_include_directories(make-font PRIVATE ${PROJECT_SOURCE_DIR})
add_custom_command(
  OUTPUT font_data.c
  COMMAND make-font ${UNIFONT_HEX} font_data.c
  DEPENDS make-font ${UNIFONT_HEX}
  VERBATIM)
target_sources(pnl_oracles PRIVATE ${PROJECT_BINARY_DIR}/font_data.c)

include(cmake/embedded_files.cmake)
file(GLOB embedded CONFIGURE_DEPENDS ${embedded_globs})
add_custom_command(
  OUTPUT embedded.c
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DOUTPUT=embedded.c
          -P ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
  DEPENDS ${embedded} cmake/embed.cmake
  VERBATIM)
target_sources(pnl_support PRIVATE ${PROJECT_BINARY_DIR}/embedded.c)

add_executable(panelcheck cli/main.c)
target_link_libraries(panelcheck PRIVATE pnl_cli)
add_executable(panelcheck::program ALIAS panelcheck)

# A shared library that exports only what its header in include/ declares.
function(add_public_library name file layer)
  add_library(pnl_${name} SHARED ${ARGN})
  add_library(panelcheck::${name} ALIAS pnl_${name})
  target_include_directories(pnl_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  target_link_libraries(pnl_${name} PRIVATE ${layer})
  target_link_options(pnl_${name} PRIVATE LINKER:--as-needed)
  set_target_properties(pnl_${name} PROPERTIES OUTPUT_NAME ${file} EXPORT_NAME ${name} SOVERSION 1)
endfunction()

add_public_library(panelcheck panelcheck pnl_conformance library/sim.c library/state.c library/traffic.c)
set_target_properties(pnl_panelcheck PROPERTIES C_VISIBILITY_PRESET hidden)
# Only the entry points of the fuzzer and of the test program are exported.
file(GLOB firmware_sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} library/firmware/*.c)
add_public_library(firmware panelcheck-firmware pnl_fuzz ${firmware_sources})
list(FILTER firmware_sources EXCLUDE REGEX "/(entry|test_main)\\.c$")
set_source_files_properties(${firmware_sources} PROPERTIES COMPILE_OPTIONS -fvisibility=hidden)
include(cmake/firmware_test.cmake)
include(cmake/firmware_fuzzer.cmake)

if(NOT is_top_level)
  return()
endif()
include(cmake/install.cmake)
if(PANELCHECK_TESTS)
  enable_testing()
endif()
add_subdirectory(examples/unicview-port)
add_subdirectory(examples/mise-port)
if(PANELCHECK_TESTS)
  add_subdirectory(tests)
  add_subdirectory(examples/host-driver)
endif()
if(PANELCHECK_FUZZERS OR PANELCHECK_TESTS)
  add_subdirectory(tests/fuzz)
endif()

add_executable(paced-panel EXCLUDE_FROM_ALL bench/paced_panel.c)
target_link_libraries(paced-panel PRIVATE pnl_conformance)
add_executable(bare-loop EXCLUDE_FROM_ALL bench/bare_loop.c)
target_link_libraries(bare-loop PRIVATE pnl_conformance)
