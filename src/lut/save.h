#pragma once

#include <string>

#include "base/log.h"
#include "lut/image_layout.h"
#include "lut/kind.h"

namespace smashpost {

/// Returns the kind of LUT that a look is saved as under this name.
inline LutKind kind_to_save_as(const std::string& path) {
  return is_nutexb_name(path) ? LutKind::kStage : LutKind::kDisplay;
}

/// How a LUT is to be stored. Its file's extension picks the format.
struct LutOutput {
  int size = 0;  ///< Nodes a side; 0 keeps the LUT's own where the format allows.
  ImageLayout layout = ImageLayout::kAuto;
  bool sixteen_bits = false;  ///< For an image.

  /// The size that the file at `path` gets for a cube of `own_size`. An extension that is not written is a UsageError.
  [[nodiscard]] int size_for(const std::string& path, int own_size) const;
};

/// The bytes of the file at `path`, which state the `kind` if that is known. It warns of what the format loses.
std::string encode_lut(const Lut& lut, std::optional<LutKind> kind, const std::string& path, const LutOutput& output,
                       const Log& log);

}  // namespace smashpost
