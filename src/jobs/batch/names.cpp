#include "jobs/batch/names.h"

#include "base/error.h"
#include "base/file.h"
#include "base/path.h"
#include "base/text.h"
#include "config/lut_settings.h"
#include "lut/packs.h"
#include "media/sequence.h"
#include "media/write/target.h"

namespace smashpost::batch {

Names::Names(std::string pattern, const Recipe& recipe) : pattern_(std::move(pattern)) {
  const LutSettings& luts = recipe.settings.of<LutSettings>();
  for (const std::string& path : {luts.display, luts.stage, luts.any}) lut_path = path.empty() ? lut_path : path;
  if (!lut_path.empty()) lut = lut_stem_of(lut_path);
  if (extension_of(pattern_).empty()) pattern_ += ".mp4";
  const auto example = as_path(expand({"in.mkv"}, 1));
  if (example.has_root_path() || std::find(example.begin(), example.end(), "..") != example.end()) {
    throw UsageError("-name {}: the name must stay inside the output folder", pattern_);
  }
  const media::Target target(as_text(example), recipe.output);
  stills_ = target.is_images();
  if (target.is("null") || (stills_ && !target.is_single_image()))
    throw UsageError("-name {}: a batch writes one file for each input", pattern_);
}

std::string Names::expand(const Item& item, int match) const {
  const std::vector<std::string> pieces = split(pattern_, '{');
  std::string name = pieces.front();
  for (size_t i = 1; i < pieces.size(); ++i) {
    const size_t end = pieces[i].find('}');
    const std::string field = end == std::string::npos ? "" : pieces[i].substr(0, end);
    if (field == "name") {
      name += stem_of(item.path);
    } else if (field == "ext") {
      name += extension_of(item.path).substr(1);
    } else if (field == "lut") {
      name += lut;
    } else if (field == "match") {
      name += std::to_string(match);
    } else if (field == "stage") {
      name += match <= std::ssize(item.stages) ? item.stages[match - 1] : "stage";
    } else {
      throw UsageError("-name {}: the fields are {{name}}, {{ext}}, {{lut}}, {{match}} and {{stage}}", pattern_);
    }
    name += pieces[i].substr(end + 1);
  }
  return name;
}

std::string Names::for_item(const Item& item, int match, int attempt) const {
  std::string name = expand(item, match);
  if (stills_ && media::Sequence::parse(name)) name = replace_all(name, "%", "_");  // Or it would name a sequence.
  const std::string suffix = "-" + extension_of(item.path).substr(1) + (attempt > 1 ? fmt::format("-{}", attempt) : "");
  if (attempt > 0) name.insert(name.rfind('.'), suffix);
  return as_text(as_path(join_path(item.subfolder, name)).lexically_normal());
}

}  // namespace smashpost::batch
