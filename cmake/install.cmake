install(TARGETS smashpost)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)
install(DIRECTORY samples/luts DESTINATION "${CMAKE_INSTALL_DATADIR}/smashpost")
