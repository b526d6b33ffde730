extern "C" {
#include <libavutil/base64.h>
}

#include <algorithm>
#include "base/file.h"
#include "base/path.h"
#include "base/text.h"
#include "config/lut_settings.h"
#include "frame/image_file.h"
#include "jobs/pictures/pictures.h"
#include "lut/packs.h"

namespace smashpost {

/// A file beside this one. The build generates this function.
std::string_view page_source(std::string_view name);

namespace pictures {
namespace {

std::string escaped(const std::string& text) {
  std::string html;
  for (const char c : valid_utf8(text))
    html += std::string_view("&<>\"'").find(c) == std::string_view::npos ? std::string(1, c)
                                                                         : fmt::format("&#{};", static_cast<int>(c));
  return html;
}

std::string image_tag(const Image<Rgb>& picture, const std::string& kind, const std::string& name) {
  const std::string png = encode_png(picture, 8);
  std::string text(AV_BASE64_SIZE(png.size()), '\0');
  av_base64_encode(text.data(), static_cast<int>(text.size()), reinterpret_cast<const uint8_t*>(png.data()),
                   static_cast<int>(png.size()));
  return fmt::format("<img class=\"{}\" alt=\"{}\" src=\"data:image/png;base64,{}\">\n", kind, escaped(name),
                     text.c_str());
}

/// A page is made to be shared, so a LUT goes by as few of the last parts of its path as tell it from its namesakes.
std::string short_name_of(const std::string& lut, const std::vector<std::string>& luts) {
  const auto parts_of = [](const std::string& path) {
    return split(as_text(std::filesystem::absolute(as_path(path)).lexically_normal()), '/');
  };
  const std::vector<std::string> own = parts_of(lut);
  const std::vector<std::string> here = parts_of(".");
  auto first = own.end();
  for (const std::string& other : luts) {
    const std::vector<std::string> theirs = parts_of(other);
    if (lut_label_of(other) != lut_label_of(lut) || theirs == own) continue;
    const auto differs = std::mismatch(own.rbegin(), own.rend() - 1, theirs.rbegin(), theirs.rend()).first.base() - 1;
    // The folders that the two share say nothing, and nor do those that lead to the working folder.
    const auto below = std::max(std::ranges::mismatch(own, theirs).in1, std::ranges::mismatch(own, here).in1);
    first = std::min({first, std::max(differs, below), own.end() - 1});
  }
  return first == own.end() ? lut_label_of(lut) : join({first, own.end()}, "/");
}

}  // namespace

std::string preview_page(Snapshot& snapshot, Settings settings, const std::vector<std::string>& luts,
                         const std::string& title) {
  Settings plain;
  plain.source = settings.source;
  plain.size = settings.size;
  plain.fit = settings.fit;
  std::string images = image_tag(snapshot.render(plain, Snapshot::Values::kDisplay), "original", "original");
  for (const std::string& lut : luts) {
    settings.of<LutSettings>().any = lut;
    const Image<Rgb> picture = snapshot.render(settings, Snapshot::Values::kDisplay);
    images += image_tag(picture, "graded", lut.empty() ? snapshot.plan().description : short_name_of(lut, luts));
  }
  // The page has two gaps. It is split at them first, so that no name can pose as one.
  const std::vector<std::string> pieces = split(page_source("preview.html"), '@');
  return pieces.at(0) + escaped(title) + pieces.at(1) + images + pieces.at(2);
}

}  // namespace pictures
}  // namespace smashpost
