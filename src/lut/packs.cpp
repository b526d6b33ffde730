#include "lut/packs.h"

#include "base/error.h"
#include "base/file.h"
#include "base/file_tree.h"
#include "base/path.h"
#include "base/text.h"

namespace smashpost {

std::string stage_and_form_of(const std::string& path) {
  constexpr std::string_view kUsualName = "color_grading_lut";
  const std::string name = lower_case(stem_of(path));
  if (extension_of(path) != ".nutexb" || !name.starts_with(kUsualName)) return "";
  const std::string variant = name.substr(kUsualName.size());
  if (!variant.empty() && !variant.starts_with('_')) return "";
  std::error_code failure;
  const auto lut = std::filesystem::absolute(as_path(path), failure).lexically_normal().parent_path();
  const std::string form = as_text(lut.parent_path().filename());
  const std::string stage = as_text(lut.parent_path().parent_path().filename());
  // A stage with several layouts has forms such as normal_s01.
  const bool is_form = lower_case(form).starts_with("normal") || lower_case(form).starts_with("battle");
  return lower_case(as_text(lut.filename())) == "lut" && is_form && !stage.empty()
             ? stage + "-" + form + replace_all(variant, "_", "-")
             : "";
}

std::string lut_stem_of(const std::string& path) {
  const std::string name = stage_and_form_of(path);
  return name.empty() ? stem_of(path) : name;
}

std::string lut_label_of(const std::string& path) {
  const std::string name = stage_and_form_of(path);
  return name.empty() ? file_name_of(path) : name;
}

std::vector<std::string> pack_luts_under(const std::string& folder) {
  std::vector<std::string> luts = files_under(folder);
  std::erase_if(luts, [](const std::string& path) { return stage_and_form_of(path).empty(); });
  return luts;
}

std::vector<std::string> luts_of_pack(const std::string& folder) {
  std::vector<std::string> luts = pack_luts_under(folder);
  if (luts.empty())
    throw Error("{}: this folder is not a mod pack: it has no stage/NAME/normal/lut/color_grading_lut.nutexb", folder);
  return luts;
}

}  // namespace smashpost
