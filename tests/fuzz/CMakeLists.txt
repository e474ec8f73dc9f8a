# Each NAME_target.c becomes a libFuzzer program, fuzz-NAME, and a test that replays its corpus without libFuzzer.
if(PANELCHECK_FUZZ_LINK_CXX)
  enable_language(CXX)
endif()
add_library(target-support STATIC checks.c mutator.c settings.c)
target_link_libraries(target-support PUBLIC pnl_fuzz)

function(add_fuzzer name)
  add_executable(fuzz-${name} ${ARGN})
  target_link_libraries(fuzz-${name} PRIVATE target-support ${PANELCHECK_FUZZ_ENGINE})
  if(PANELCHECK_FUZZ_LINK_CXX)
    set_target_properties(fuzz-${name} PROPERTIES LINKER_LANGUAGE CXX)
  endif()
endfunction()

function(add_replay name)
  add_executable(replay-${name} ${ARGN} $<TARGET_OBJECTS:replay-main>)
  target_link_libraries(replay-${name} PRIVATE target-support)
  add_dependencies(replays replay-${name})
  add_test(NAME replay/${name}
           COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:replay-${name}> -DNAME=${name}
                   -DCORPUS=${PROJECT_SOURCE_DIR}/corpus/fuzz
                   -P ${PROJECT_SOURCE_DIR}/cmake/replay.cmake)
  set_tests_properties(replay/${name} PROPERTIES TIMEOUT 240)
endfunction()

if(PANELCHECK_TESTS)
  add_library(replay-main OBJECT replay.c)
  target_link_libraries(replay-main PRIVATE target-support)
  add_custom_target(replays)
endif()

if(PANELCHECK_FUZZERS)
  # The mutator's own coverage says nothing about an input, so libFuzzer does not see it. The sanitizers stay on.
  foreach(library pnl_fuzz target-support)
    target_compile_options(${library} PRIVATE -fno-sanitize=fuzzer-no-link)
  endforeach()
  # Tracing the comparisons of each pixel would take half of a run, and no input holds those values.
  # This file keeps its edge coverage and its sanitizers.
  set_source_files_properties(${PROJECT_SOURCE_DIR}/oracles/raster/raster.c DIRECTORY ${PROJECT_SOURCE_DIR}
                              PROPERTIES COMPILE_OPTIONS -fno-sanitize-coverage=trace-cmp)

  foreach(kind seeds dictionaries)
    add_executable(make-${kind} ${PROJECT_SOURCE_DIR}/tools/make_${kind}.c)
    target_link_libraries(make-${kind} PRIVATE target-support)
    add_custom_command(
      OUTPUT ${kind}.stamp
      COMMAND ${CMAKE_COMMAND} -E rm -rf ${kind}
      COMMAND ${CMAKE_COMMAND} -E make_directory ${kind}
      COMMAND make-${kind} ${kind}
      COMMAND ${CMAKE_COMMAND} -E touch ${kind}.stamp
      DEPENDS make-${kind}
      VERBATIM)
  endforeach()
  add_custom_target(fuzz-inputs ALL DEPENDS seeds.stamp dictionaries.stamp)
endif()

file(GLOB sources CONFIGURE_DEPENDS *_target.c)
foreach(source IN LISTS sources)
  string(REGEX REPLACE ".*/(.*)_target\\.c$" "\\1" name ${source})
  if(PANELCHECK_FUZZERS)
    add_fuzzer(${name} ${source})
  endif()
  if(PANELCHECK_TESTS)
    add_replay(${name} ${source})
  endif()
endforeach()
