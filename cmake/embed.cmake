# Writes OUTPUT, a C++ file that defines `std::string_view FUNCTION(std::string_view name)`, which gives the bytes of
# each of FILES.
set(body "")
foreach(path IN LISTS FILES)
  file(SIZE "${path}" size)
  file(READ "${path}" digits HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" escaped "${digits}")
  get_filename_component(name "${path}" NAME)
  string(APPEND body "  if (name == \"${name}\") return {\"${escaped}\", ${size}};\n")
endforeach()
file(WRITE "${OUTPUT}" "#include <stdexcept>
#include <string>
#include <string_view>
namespace smashpost {
std::string_view ${FUNCTION}(std::string_view name) {
${body}  throw std::logic_error(\"no embedded file named \" + std::string(name));
}
}
")
