# Writes OUTPUT, a C++ file that defines `std::string_view FUNCTION(std::string_view name)`, which gives the bytes of
# each of FILES. The assembler reads them, since a compiler is slow over a string of megabytes.
set(data "")
set(body "")
foreach(path IN LISTS FILES)
  file(SIZE "${path}" size)
  get_filename_component(name "${path}" NAME)
  string(MAKE_C_IDENTIFIER "smashpost_${FUNCTION}_${name}" label)
  string(REPLACE "\"" "\\\"" quoted "${path}")
  string(APPEND data "asm(READ_ONLY R\"asm(\n${label}:\n.incbin \"${quoted}\"\n.byte 0\n.text\n)asm\");\n"
                     "extern \"C\" const char ${label}[];\n")
  string(APPEND body "  if (name == \"${name}\") return {${label}, ${size}};\n")
endforeach()
file(WRITE "${OUTPUT}" "#include <stdexcept>
#include <string>
#include <string_view>
#ifdef _WIN32
#define READ_ONLY \".section .rdata\"
#else
#define READ_ONLY \".section .rodata\"
#pragma GCC visibility push(hidden)
#endif
${data}
namespace smashpost {
std::string_view ${FUNCTION}(std::string_view name) {
${body}  throw std::logic_error(\"no embedded file named \" + std::string(name));
}
}
")
