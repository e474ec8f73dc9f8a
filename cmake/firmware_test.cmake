# panelcheck_add_firmware_test(NAME SOURCE.. [ARGS OPTION..])
# Makes a program of a firmware's sources and its functions for panelcheck/firmware.h, and a CTest
# test that runs the whole suite against it. ARGS go to "panelcheck run".
function(panelcheck_add_firmware_test name)
  cmake_parse_arguments(PARSE_ARGV 1 test "" "" ARGS)
  set(main ${CMAKE_CURRENT_BINARY_DIR}/${name}-main.c)
  if(NOT CMAKE_C_COMPILER_LOADED)
    string(APPEND main pp)
  endif()
  file(CONFIGURE OUTPUT ${main} CONTENT [[
#include <panelcheck/firmware.h>

int main(int count, char **arguments)
{
    (void)count;
    return pnl_firmware_main(arguments, PANELCHECK_PROGRAM);
}
]] @ONLY)
  add_executable(${name} ${main} ${test_UNPARSED_ARGUMENTS})
  target_compile_definitions(${name} PRIVATE PANELCHECK_PROGRAM="$<TARGET_FILE:panelcheck::program>")
  target_link_libraries(${name} PRIVATE panelcheck::firmware)
  add_dependencies(${name} panelcheck::program)
  add_test(NAME ${name} COMMAND ${name} ${test_ARGS})
endfunction()
