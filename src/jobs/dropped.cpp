#include "jobs/dropped.h"

#include <algorithm>

#include "base/error.h"
#include "base/file.h"
#include "base/file_tree.h"
#include "base/text.h"
#include "jobs/batch/inputs.h"
#include "jobs/batch/record.h"
#include "lut/load.h"
#include "lut/ocio.h"
#include "lut/packs.h"
#include "media/read/demuxer.h"
#include "media/sequence.h"

namespace smashpost {
namespace {

using Paths = std::vector<std::string>;

bool has_lut_extension(const std::string& path) {
  const std::string extension = extension_of(path);
  return extension == ".nutexb" || extension == ".cube" || extension == ".dds" || is_ocio_extension(extension);
}

/// A picture may be a LUT or a screenshot, and only its contents tell. Any other file is one if its name says so, even
/// if it is damaged.
bool is_lut(const std::string& path) {
  if (has_lut_extension(path)) return true;
  if (batch::has_wanted_extension(path, false)) return false;
  try {
    load_lut(path, {}, Log());
    return true;
  } catch (const Error&) {
    return false;
  }
}

bool is_footage(const std::string& path) {
  return batch::has_wanted_extension(path, false) || batch::has_wanted_extension(path, true) ||
         extension_of(path) == ".gif";
}

bool has_result_mark(const std::string& path) {
  try {
    const media::Demuxer file(path, {}, {});
    const AVDictionaryEntry* maker = av_dict_get(file.context().metadata, "encoder", nullptr, 0);
    return maker != nullptr && maker->value == kDropMark;
  } catch (const Error&) {
    return false;
  }
}

/// Whether a drop made `path` from one of the other `files`: it has the mark, or is named for one of these LUTs.
bool is_result(const std::string& path, const Paths& files, const Paths& luts) {
  const std::string extension = extension_of(path);
  return (extension == ".mp4" || extension == ".png") && std::ranges::any_of(files, [&](const std::string& other) {
           const std::string start = folder_of(other) + stem_of(other) + "-";
           const auto names = [&](const std::string& lut) {
             return path == start + lut_stem_of(lut) + extension || path.starts_with(start + lut_stem_of(lut) + " (");
           };
           return path.starts_with(start) &&
                  (std::ranges::any_of(luts, names) || (extension == ".mp4" && has_result_mark(path)));
         });
}

}  // namespace

Dropped sort_dropped(const Paths& paths, const Log& log) {
  Dropped dropped;
  Paths inside;
  Paths inside_packs;
  Paths luts_inside;
  for (const std::string& path : paths) {
    if (is_folder(path)) {
      const Paths pack = pack_luts_under(path);
      dropped.luts.insert(dropped.luts.end(), pack.begin(), pack.end());
      // A batch's outputs are graded already.
      for (const std::string& file : files_under(path, batch::kRecordFolder)) {
        if (is_footage(file) && !is_lut(file)) {
          (pack.empty() ? inside : inside_packs).push_back(file);
        } else if (is_footage(file) || has_lut_extension(file)) {
          luts_inside.push_back(file);
        }
      }
    } else if (is_lut(path)) {
      dropped.luts.push_back(path);
    } else if (is_footage(path) || !file_exists(path)) {
      dropped.inputs.push_back(path);
    } else {
      log.warn("{}: passed over, since it is not a LUT, a recording or a screenshot", path);
    }
  }
  if (dropped.luts.empty()) dropped.luts = luts_inside;
  // A pack's own preview pictures are not what the user wants graded, if there is anything else.
  if (inside.empty() && dropped.inputs.empty()) inside = inside_packs;
  luts_inside.insert(luts_inside.end(), dropped.luts.begin(), dropped.luts.end());
  for (const std::string& path : inside) {
    if (is_result(path, inside, luts_inside)) {
      log.warn("{}: passed over, since an earlier drop made it; drop the file itself to grade it", path);
    } else {
      dropped.inputs.push_back(path);
    }
  }
  return dropped;
}

std::string free_result_name(const std::string& input, const std::string& lut, bool still,
                             const std::function<bool(const std::string&)>& is_own) {
  std::string stem = stem_of(input) + "-" + lut_stem_of(lut);
  if (still && media::Sequence::parse(stem)) stem = replace_all(stem, "%", "_");  // Or it would name a sequence.
  for (int number = 1;; ++number) {
    std::string name =
        folder_of(input) + stem + (number > 1 ? fmt::format(" ({})", number) : "") + (still ? ".png" : ".mp4");
    if (!file_exists(name) || (is_own && is_own(name))) return name;
  }
}

}  // namespace smashpost
