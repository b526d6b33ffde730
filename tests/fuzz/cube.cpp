#include "lut/cube.h"

#include "lut_checks.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace smashpost;
  return fuzz::check_parser(
      data, size, [](const std::string& bytes) { return parse_cube(bytes, Log()); }, encode_cube);
}
