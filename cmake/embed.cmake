# Writes OUTPUT, a C file that holds those files under ROOT that embedded_files.cmake names.
include("${ROOT}/cmake/embedded_files.cmake")
list(TRANSFORM embedded_globs PREPEND "${ROOT}/")
file(GLOB paths RELATIVE "${ROOT}" ${embedded_globs})
set(arrays "")
set(rows "")
set(index 0)
foreach(path IN LISTS paths)
  file(READ "${ROOT}/${path}" hex HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${hex}")
  string(REGEX REPLACE "^corpus/([^/]+)/.*" "\\1" folder "${path}")
  string(APPEND arrays "static const unsigned char file${index}[] = {${bytes}};\n")
  string(APPEND rows "    {\"${folder}\", \"${path}\", file${index}, sizeof file${index}},\n")
  math(EXPR index "${index} + 1")
endforeach()
file(WRITE "${OUTPUT}" "#include \"support/embedded.h\"\n${arrays}"
  "const struct pnl_embedded_file pnl_embedded_files[] = {\n${rows}};\n"
  "const size_t pnl_embedded_file_count = ${index};\n")
