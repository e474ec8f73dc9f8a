# For find_package(panelcheck). It gives panelcheck::panelcheck, panelcheck::firmware,
# panelcheck::program, panelcheck_add_firmware_test() and panelcheck_add_firmware_fuzzer().
include("${CMAKE_CURRENT_LIST_DIR}/panelcheck-targets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/firmware_fuzzer.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/firmware_test.cmake")
