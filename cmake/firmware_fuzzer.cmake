# panelcheck_add_firmware_fuzzer(NAME SOURCE..)
# Makes a libFuzzer program of a firmware's sources and its functions for panelcheck/firmware.h.
function(panelcheck_add_firmware_fuzzer name)
  if(NOT CMAKE_C_COMPILER_ID MATCHES "Clang")
    message(FATAL_ERROR "${name} needs clang, for libFuzzer; configure a new folder with CC=clang")
  endif()
  add_executable(${name} ${ARGN})
  target_compile_options(${name} PRIVATE -g -fsanitize=fuzzer,address,undefined
                                         -fno-sanitize-recover=all)
  target_link_options(${name} PRIVATE -fsanitize=fuzzer,address,undefined)
  target_link_libraries(${name} PRIVATE panelcheck::firmware)
endfunction()
