pkg_check_modules(CHECK REQUIRED IMPORTED_TARGET check)
pkg_check_modules(UMOCKDEV REQUIRED IMPORTED_TARGET umockdev-1.0 gobject-2.0)
pkg_check_modules(MODBUS REQUIRED IMPORTED_TARGET libmodbus)

add_library(test-helpers OBJECT unit/helpers.c)
target_link_libraries(test-helpers PUBLIC pnl_fuzz PkgConfig::CHECK)

file(GLOB unit_tests CONFIGURE_DEPENDS unit/*_test.c)
foreach(source IN LISTS unit_tests)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test-helpers)
  add_test(NAME unit/${name} COMMAND ${name})
endforeach()

target_link_libraries(library_test PRIVATE panelcheck::panelcheck)
target_compile_definitions(library_test PRIVATE PNL_SOURCE="${PROJECT_SOURCE_DIR}")

add_executable(failing-panelcheck mocks/failing.c ${PROJECT_SOURCE_DIR}/cli/main.c)
target_link_libraries(failing-panelcheck PRIVATE pnl_cli)
foreach(function IN ITEMS calloc realloc fwrite fflush fsync fclose rename)
  target_link_options(failing-panelcheck PRIVATE LINKER:--wrap=${function})
endforeach()

add_executable(flawed-panel mocks/flawed_panel.c)
target_link_libraries(flawed-panel PRIVATE pnl_emulator)
add_executable(altered-panel mocks/altered_panel.c)
target_link_libraries(altered-panel PRIVATE pnl_emulator)
add_executable(picky-panel mocks/picky_panel.c)
target_link_libraries(picky-panel PRIVATE pnl_emulator)
add_executable(serial-rig mocks/serial_rig.c)
target_link_libraries(serial-rig PRIVATE pnl_emulator PkgConfig::UMOCKDEV)
add_executable(i2c-rig mocks/i2c_rig.c)
target_link_libraries(i2c-rig PRIVATE pnl_emulator PkgConfig::UMOCKDEV)
add_executable(modbus-slave mocks/modbus_slave.c)
target_link_libraries(modbus-slave PRIVATE PkgConfig::MODBUS)
panelcheck_add_firmware_test(i2c-firmware mocks/i2c_firmware.c ARGS --strict)
target_link_libraries(i2c-firmware PRIVATE panelcheck::panelcheck)

panelcheck_add_firmware_test(troubled-firmware mocks/troubled_firmware.c ARGS vp/*)
target_link_libraries(troubled-firmware PRIVATE panelcheck::panelcheck)

# Each test_* function of a script is a test of its own.
file(GLOB scripts CONFIGURE_DEPENDS cli/*.sh)
if(PANELCHECK_FUZZERS)
  panelcheck_add_firmware_fuzzer(fuzz-troubled-firmware mocks/troubled_firmware.c)
  target_link_libraries(fuzz-troubled-firmware PRIVATE panelcheck::panelcheck)
  panelcheck_add_firmware_fuzzer(fuzz-i2c-firmware mocks/i2c_firmware.c)
  target_link_libraries(fuzz-i2c-firmware PRIVATE panelcheck::panelcheck)
  list(APPEND scripts ${CMAKE_CURRENT_SOURCE_DIR}/fuzz/in_process.sh)
endif()
foreach(script IN LISTS scripts)
  get_filename_component(group ${script} NAME_WE)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${script})
  file(STRINGS ${script} functions REGEX "^test_[a-z0-9_]+\\(\\)")
  foreach(function IN LISTS functions)
    string(REGEX REPLACE "^test_([a-z0-9_]+).*" "\\1" name "${function}")
    add_test(NAME ${group}/${name}
             COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/harness.sh ${PROJECT_BINARY_DIR} ${script} ${name})
    set_tests_properties(${group}/${name} PROPERTIES TIMEOUT 480)
  endforeach()
endforeach()

# The longest start first, so that the run does not end waiting for one.
set_tests_properties(
  links/suite_over_exec_with_hazards example/the_port_passes projects/a_live_panel_is_judged_on_the_test_project
  install/the_package_installs_and_works install/fetchcontent_gives_the_program_and_the_library
  project_check/no_fault_passes_for_a_missing_project unicview_port/planted_bugs_fail
  PROPERTIES COST 100)
