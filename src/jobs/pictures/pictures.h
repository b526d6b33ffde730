#pragma once

#include <string>
#include <vector>

#include "jobs/snapshot.h"
#include "lut/lut.h"

// Each returns the bytes of a file.

namespace smashpost::pictures {

/// A PNG of the cube in 3D, its slices and its curves along the grey axis.
std::string plot_lut(const Lut& lut);

/// A PNG of the frame at five points of the chain.
std::string show_stages(Snapshot& snapshot, Settings settings);

/// An HTML page that needs no other file, with the frame under each of `luts` in the place of `-lut`.
std::string preview_page(Snapshot& snapshot, Settings settings, const std::vector<std::string>& luts,
                         const std::string& title);

}  // namespace smashpost::pictures
