#pragma once

#include <cstdint>
#include <cstdlib>
#include <string>

#include "base/error.h"
#include "lut/parsed.h"

namespace smashpost::fuzz {

/// The parser may refuse the bytes with an Error. A LUT that it returns must be safe to look up, and must come back
/// the same from `encode` and `parse` once it has been through them.
template <typename Parse, typename Encode>
int check_parser(const uint8_t* data, size_t size, Parse parse, Encode encode) {
  Lut lut;
  try {
    lut = parse(std::string(reinterpret_cast<const char*>(data), size)).lut;
  } catch (const Error&) {
    return 0;
  }
  for (const Rgb colour : {grey(-1), Rgb{0.3F, 1, 0.6F}, grey(2)}) {
    static_cast<void>(lut.apply(colour, Interpolation::kTetrahedral) + lut.apply(colour, Interpolation::kTrilinear));
  }
  const std::string once = encode(lut);
  if (encode(parse(once).lut) != once) std::abort();
  return 0;
}

}  // namespace smashpost::fuzz
