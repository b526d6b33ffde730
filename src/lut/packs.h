#pragma once

#include <string>
#include <vector>

// In a mod pack, every LUT is stage/NAME/FORM/lut/color_grading_lut.nutexb, so its file name says little about it.
// Some stages have several, such as color_grading_lut_daytime.nutexb.

namespace smashpost {

/// Such as `battlefield-normal` or `spla_parking-normal-daytime` for a LUT in a pack. It is empty for any other file.
std::string stage_and_form_of(const std::string& path);
/// What a LUT is called in the name of an output: its stage and form, or else its file name with no extension.
std::string lut_stem_of(const std::string& path);
/// What a LUT is called in a message or on a page: its stage and form, or else its file name.
std::string lut_label_of(const std::string& path);
/// The LUTs of the packs in and under a folder, in order of name. A pack's other textures are left out.
std::vector<std::string> pack_luts_under(const std::string& folder);
/// Returns the same for a folder that the user has given as a pack. One with no such LUT is an Error.
std::vector<std::string> luts_of_pack(const std::string& folder);

}  // namespace smashpost
