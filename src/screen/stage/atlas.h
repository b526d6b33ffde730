#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace smashpost::screen {

/// One of the game's stages.
struct Stage {
  std::string folder;  ///< Its folder in the game, such as `animal_village`.
  std::string name;    ///< Its English name, such as `Smashville`.
  /// For each of its features, the x, y, size and angle in sixteenths, as 16-bit numbers.
  std::string_view places;
  /// For each of its features, a signed byte for each of the atlas's components.
  std::string_view descriptors;
};

/// What is known of every stage. tools/fit_stages.py makes its file, weights/stages.features.
///
/// The file is little-endian, with 32-bit numbers. It starts with "SPST", the version (1), the count of stages and the
/// count of components, and then has `mean` and `axes`. Each stage has its two names, each after its length, then its
/// count of features, and then their places and their descriptors.
struct Atlas {
  static constexpr int kSiftLength = 128;

  int components = 0;
  std::vector<float> mean;  ///< The mean RootSIFT descriptor.
  std::vector<float> axes;  ///< A row for each component.
  std::vector<Stage> stages;
};

/// Returns the atlas that is built into the program. Any thread may call it.
const Atlas& atlas();

/// Returns the stage with this folder or this English name, in any case, or null. Accents and punctuation may be left
/// out.
const Stage* find_stage(std::string_view name);
/// Returns the folder of the stage that is called `name`. An unknown name is a UsageError that offers the nearest one.
std::string stage_folder_of(const std::string& name);
/// Returns the English name of the stage in `folder`, or an empty string for no stage.
std::string stage_name_of(const std::string& folder);
/// Returns `folder`, and then those of the stages that share its backdrop and so cannot be told from it.
std::vector<std::string> lookalikes_of(const std::string& folder);

}  // namespace smashpost::screen
