# What "cmake --install" and "cpack" give.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

add_executable(make-help tools/make_help.c)
target_link_libraries(make-help PRIVATE pnl_cli)

# Makes FILE of what the PROGRAM target prints, and installs it.
function(install_output file folder program)
  set(path ${PROJECT_BINARY_DIR}/generated/${file})
  add_custom_command(
    OUTPUT ${path}
    COMMAND ${CMAKE_COMMAND} -E make_directory ${PROJECT_BINARY_DIR}/generated
    COMMAND ${program} ${ARGN} > ${path}.new
    COMMAND ${CMAKE_COMMAND} -E rename ${path}.new ${path}
    DEPENDS ${program}
    VERBATIM)
  add_custom_target(generate-${file} ALL DEPENDS ${path})
  install(FILES ${path} DESTINATION ${folder})
endfunction()

install_output(panelcheck.1 ${CMAKE_INSTALL_MANDIR}/man1 make-help man)
install_output(panelcheck ${CMAKE_INSTALL_DATADIR}/bash-completion/completions make-help bash)
install_output(panelcheck.lua ${CMAKE_INSTALL_DATADIR}/panelcheck panelcheck dissector)

set_target_properties(panelcheck PROPERTIES EXPORT_NAME program)
install(TARGETS panelcheck pnl_panelcheck pnl_firmware EXPORT panelcheck
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/panelcheck TYPE INCLUDE)
install(FILES README.md CONTRIBUTING.md TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
# With what the manual links to.
install(DIRECTORY docs examples include TYPE DOC)
install(DIRECTORY captures/samples DESTINATION ${CMAKE_INSTALL_DOCDIR}/captures)
install(DIRECTORY corpus/vlcds/project DESTINATION ${CMAKE_INSTALL_DOCDIR}/corpus/vlcds)
install(PROGRAMS corpus/unicview-modbus-master/make-project
        DESTINATION ${CMAKE_INSTALL_DOCDIR}/corpus/unicview-modbus-master)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/panelcheck)
install(EXPORT panelcheck NAMESPACE panelcheck:: FILE panelcheck-targets.cmake DESTINATION ${package_folder})
write_basic_package_version_file(panelcheck-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/panelcheck-config.cmake cmake/firmware_fuzzer.cmake cmake/firmware_test.cmake
              ${PROJECT_BINARY_DIR}/panelcheck-config-version.cmake DESTINATION ${package_folder})

# The paths go by the file's own place, so that they hold under any prefix.
file(RELATIVE_PATH pc_to_headers ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/panelcheck.pc.in panelcheck.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/panelcheck.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The panelcheck project")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS sigrok-cli)
include(CPack)
