# panelcheck_add_firmware_fuzzer(NAME SOURCE..)
# Makes a libFuzzer program of a firmware's sources and its functions for panelcheck/firmware.h.
function(panelcheck_add_firmware_fuzzer name)
  if(NOT CMAKE_C_COMPILER_ID MATCHES "Clang")
    message(FATAL_ERROR "${name} needs clang, for libFuzzer; configure a new folder with CC=clang")
  endif()
  # A sanitizer finds this hook only in the program itself, and not in a shared library.
  set(hook ${CMAKE_CURRENT_BINARY_DIR}/${name}-hook.c)
  if(NOT CMAKE_C_COMPILER_LOADED)
    string(APPEND hook pp)
  endif()
  file(CONFIGURE OUTPUT ${hook} CONTENT [[
#include <panelcheck/firmware.h>
#include <sanitizer/common_interface_defs.h>
#include <stdio.h>

void __sanitizer_report_error_summary(const char *summary)
{
    fprintf(stderr, "%s\n", summary);
    pnl_firmware_crashed(summary);
}
]] @ONLY)
  add_executable(${name} ${hook} ${ARGN})
  target_compile_options(${name} PRIVATE -g -fsanitize=fuzzer,address,undefined
                                         -fno-sanitize-recover=all)
  target_link_options(${name} PRIVATE -fsanitize=fuzzer,address,undefined)
  target_link_libraries(${name} PRIVATE panelcheck::firmware)
endfunction()
