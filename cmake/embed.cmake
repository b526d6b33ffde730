# Writes OUTPUT, a C++ file that defines `std::string_view FUNCTION(std::string_view name)` over the text FILES.
set(body "")
foreach(path IN LISTS FILES)
  file(READ "${path}" text)
  get_filename_component(name "${path}" NAME)
  string(APPEND body "  if (name == \"${name}\") return R\"embedded(${text})embedded\";\n")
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
