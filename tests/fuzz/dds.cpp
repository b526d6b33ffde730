#include "lut/dds.h"

#include "lut_checks.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace smashpost;
  return fuzz::check_parser(data, size, parse_dds, [](const Lut& lut) { return encode_dds(*lut.cube, ""); });
}
