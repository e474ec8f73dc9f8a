# Each NAME_target.c is a libFuzzer target fuzz-NAME, and a test that replays its corpus without it.
set(untraced_flag -fno-sanitize-coverage=trace-cmp,indirect-calls,stack-depth)
if(PANELCHECK_FUZZ_LINK_CXX)
  enable_language(CXX)
endif()
add_library(target-support STATIC checks.c mutator.c settings.c)
target_link_libraries(target-support PUBLIC pnl_fuzz)

function(add_fuzzer name)
  add_executable(fuzz-${name} ${ARGN})
  target_link_libraries(fuzz-${name} PRIVATE ${plain_for_${name}} target-support ${PANELCHECK_FUZZ_ENGINE})
  target_compile_options(fuzz-${name} PRIVATE ${untraced_flag})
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
  # What makes and mutates the inputs is no guide to them.
  foreach(library pnl_fuzz target-support)
    target_compile_options(${library} PRIVATE -fno-sanitize=fuzzer-no-link)
  endforeach()
  # Tracing each comparison and call would take most of a run, and the tables already give the mutator the
  # values that it would find. The readers of text keep it.
  foreach(library pnl_codecs pnl_oracles)
    target_compile_options(${library} PRIVATE ${untraced_flag})
  endforeach()
  file(GLOB untraced ${PROJECT_SOURCE_DIR}/support/image/*.c ${PROJECT_SOURCE_DIR}/support/buffer.c
       ${PROJECT_SOURCE_DIR}/conformance/judge/judge.c ${PROJECT_SOURCE_DIR}/conformance/judge/screen_comparison.c)
  set_source_files_properties(${untraced} DIRECTORY ${PROJECT_SOURCE_DIR}
                              PROPERTIES COMPILE_OPTIONS ${untraced_flag})

  # libFuzzer reads every counter after each run. So these two targets get plain copies of what
  # they need only for their settings and their mutator; other targets test that code.
  file(GLOB_RECURSE oracles CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/oracles/*.c)
  file(GLOB mutator CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/fuzz/*.c
       ${PROJECT_SOURCE_DIR}/conformance/notation/*.c ${PROJECT_SOURCE_DIR}/conformance/vectors/*.c)
  add_library(plain-oracles STATIC ${oracles})
  add_library(plain-mutator STATIC ${mutator} mutator.c settings.c)
  foreach(library plain-oracles plain-mutator)
    target_link_libraries(${library} PUBLIC pnl_fuzz)
    set_target_properties(${library} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
    if(PANELCHECK_FUZZ_INSTRUMENT)
      target_compile_options(${library} PRIVATE -fno-sanitize=all -g0)
    endif()
  endforeach()
  target_compile_options(plain-oracles PRIVATE -O1)
  set(plain_for_oracle plain-mutator)
  set(plain_for_codec plain-mutator plain-oracles plain-mutator)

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
  add_fuzzer(empty ${PROJECT_SOURCE_DIR}/bench/empty_target.c)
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
