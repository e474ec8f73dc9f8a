# Runs PROGRAM on the minimised corpus and the findings that CORPUS has for the target NAME.
set(folder "${CMAKE_CURRENT_BINARY_DIR}/replayed/${NAME}")
file(REMOVE_RECURSE "${folder}")
file(MAKE_DIRECTORY "${folder}")
if(EXISTS "${CORPUS}/${NAME}.tar.xz")
  file(ARCHIVE_EXTRACT INPUT "${CORPUS}/${NAME}.tar.xz" DESTINATION "${folder}")
endif()
file(GLOB findings "${CORPUS}/findings/${NAME}-*")
file(COPY ${findings} DESTINATION "${folder}")
file(TOUCH "${folder}/empty")

execute_process(COMMAND "${PROGRAM}" "${folder}" RESULT_VARIABLE status ERROR_VARIABLE log)
if(NOT status EQUAL 0)
  # The program names each input before it runs it, so only the last name matters.
  string(REGEX MATCHALL "replaying [^\n]*" names "${log}")
  list(POP_BACK names last)
  string(REGEX REPLACE "replaying [^\n]*\n" "" report "${log}")
  message(FATAL_ERROR "${last} in ${folder}: ${status}\n${report}")
endif()
