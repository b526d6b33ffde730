#include "screen/stage/atlas.h"

#include <cassert>
#include <cstring>

#include "base/error.h"
#include "base/text.h"
#include "net/model.h"

namespace smashpost::screen {
namespace {

Atlas parse_atlas(std::string_view bytes) {
  const auto take = [&](size_t count) {
    assert(count <= bytes.size());
    const std::string_view taken = bytes.substr(0, count);
    bytes.remove_prefix(count);
    return taken;
  };
  const auto number = [&] {
    uint32_t value = 0;
    std::memcpy(&value, take(sizeof(value)).data(), sizeof(value));
    return size_t{value};
  };
  const auto floats = [&](size_t count) {
    std::vector<float> values(count);
    std::memcpy(values.data(), take(count * sizeof(float)).data(), count * sizeof(float));
    return values;
  };
  take(8);
  Atlas parsed{.stages = std::vector<Stage>(number())};
  const size_t components = number();
  parsed.components = static_cast<int>(components);
  parsed.mean = floats(Atlas::kSiftLength);
  parsed.axes = floats(Atlas::kSiftLength * components);
  for (Stage& stage : parsed.stages) {
    stage.folder = take(number());
    stage.name = take(number());
    const size_t count = number();
    stage.places = take(count * 4 * sizeof(uint16_t));
    stage.descriptors = take(count * components);
  }
  return parsed;
}

/// Returns the letters and digits of a name, in lower case.
std::string bare_name(std::string_view name) {
  std::string bare = lower_case(name);
  for (const char* accented : {"é", "É"}) bare = replace_all(bare, accented, "e");
  bare = replace_all(bare, "&", "and");
  std::erase_if(bare, [](char c) { return (c < 'a' || c > 'z') && (c < '0' || c > '9'); });
  return bare;
}

}  // namespace

const Atlas& atlas() {
  static const Atlas kAtlas = parse_atlas(weights_file("stages.features"));
  return kAtlas;
}

const Stage* find_stage(std::string_view name) {
  const std::string bare = bare_name(name);
  // A folder's exact name comes first: `yoshi_story` is not Yoshi's Story.
  for (const Stage& stage : atlas().stages) {
    if (stage.folder == lower_case(name)) return &stage;
  }
  for (const Stage& stage : atlas().stages) {
    if (bare_name(stage.name) == bare) return &stage;
  }
  return nullptr;
}

std::string stage_folder_of(const std::string& name) {
  if (const Stage* stage = find_stage(name)) return stage->folder;
  std::vector<std::string> known;
  for (const Stage& stage : atlas().stages) known.insert(known.end(), {stage.name, stage.folder});
  throw UsageError("there is no stage called {}; did you mean {}?", excerpt(name), nearest_word(name, known));
}

std::string stage_name_of(const std::string& folder) {
  const Stage* stage = folder.empty() ? nullptr : find_stage(folder);
  return stage != nullptr ? stage->name : "";
}

std::vector<std::string> lookalikes_of(const std::string& folder) {
  const std::vector<std::vector<std::string>> families{{"battlefield", "battlefield_s", "battlefield_l"},
                                                       {"punchoutsb", "punchoutw"}};
  for (std::vector<std::string> family : families) {
    if (std::erase(family, folder) == 0) continue;
    family.insert(family.begin(), folder);
    return family;
  }
  return {folder};
}

}  // namespace smashpost::screen
