# What `cmake --install` and CPack put on a system.
include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Chartwright)
install(TARGETS chartwright)
install(TARGETS chartwright_api EXPORT Chartwright)
install(DIRECTORY ../engine/api/chartwright TYPE INCLUDE)
install(EXPORT Chartwright NAMESPACE Chartwright:: FILE ChartwrightConfig.cmake DESTINATION ${package_folder})
write_basic_package_version_file(ChartwrightConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/ChartwrightConfigVersion.cmake DESTINATION ${package_folder})

if(NOT CHARTWRIGHT_WINDOW)
    return()
endif()

# The program describes itself, so these cannot fall behind its options.
add_custom_command(OUTPUT chartwright.1.gz chartwright.bash _chartwright
    COMMAND chartwright help man -o chartwright.1
    COMMAND gzip -9 --no-name --force chartwright.1
    COMMAND chartwright help bash -o chartwright.bash
    COMMAND chartwright help zsh -o _chartwright
    DEPENDS chartwright chartwright-window)
add_custom_target(chartwright_help ALL DEPENDS chartwright.1.gz chartwright.bash _chartwright)

set(data ${CMAKE_INSTALL_DATADIR})
set(made ${CMAKE_CURRENT_BINARY_DIR})
install(TARGETS chartwright-window chartwright-layout DESTINATION ${CMAKE_INSTALL_LIBEXECDIR}/chartwright)
install(DIRECTORY ../sample_grammars ../resources/lessons ../docs/examples DESTINATION ${data}/chartwright)
install(DIRECTORY ../docs DESTINATION ${data}/doc/chartwright PATTERN make-* EXCLUDE PATTERN examples EXCLUDE)
install(FILES ../README.md DESTINATION ${data}/doc/chartwright)
install(FILES chartwright.desktop DESTINATION ${data}/applications)
install(FILES chartwright.xml DESTINATION ${data}/mime/packages)
install(FILES ../resources/chartwright.svg DESTINATION ${data}/icons/hicolor/scalable/apps)
install(FILES ${made}/chartwright.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${made}/chartwright.bash DESTINATION ${data}/bash-completion/completions RENAME chartwright)
install(FILES ${made}/_chartwright DESTINATION ${data}/zsh/vendor-completions)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME chartwright)
set(CPACK_PACKAGE_CONTACT "The Chartwright project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "debugger for parsing")
set(CPACK_PACKAGE_DESCRIPTION "Steps through chart, GLR, IRTG, MCFG and unification parsers, explains why a
sentence fails, and exports charts and forests as figures. It includes the
engine as a C++ library.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
# These are loaded at run time, so the linker knows nothing of them.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "qt6-qpa-plugins, fonts-dejavu-core, fonts-liberation2 | fonts-liberation")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "fonts-noto-core, fonts-wqy-microhei, qt6-wayland")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "texlive-pictures, texlive-latex-extra")
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
include(CPack)
