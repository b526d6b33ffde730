#include "jobs/batch/fingerprint.h"

#include "base/error.h"
#include "base/file.h"
#include "base/text.h"
#include "config/table.h"
#include "jobs/interrupt.h"
#include "lut/packs.h"
#include "media/frames.h"
#include "media/graph_text.h"
#include "media/read/video_reader.h"
#include "platform/files.h"

namespace smashpost::batch {
namespace {

OptionTable all_options(Recipe& recipe) {
  OptionTable table = processing_options(recipe.settings);
  media::add_media_options(table, recipe.input, recipe.output);
  return table;
}

}  // namespace

std::string hash_of(std::string_view bytes) {
  PrefixHasher hasher;
  hasher.add(bytes);
  return hasher.whole().hash;
}

Stamp Stamp::of(const std::string& path, const std::stop_token& stop) {
  PrefixHasher hasher;
  return of(path, hasher, stop);
}

Stamp Stamp::of(const std::string& path, PrefixHasher& hasher, const std::stop_token& stop) {
  const platform::File file = platform::open_file(path, platform::Open::kRead);
  const std::optional<platform::FileInfo> info = file.info();
  if (!info) throw Error("{}: {}", path, system_error_text());
  std::vector<char> block(size_t{1} << 18);
  while (const int64_t count = file.read(block)) {
    if (count < 0) throw Error("{}: cannot read: {}", path, system_error_text());
    throw_if_stopped(stop);
    hasher.add({block.data(), static_cast<size_t>(count)});
  }
  // The size is that of what was read, since the file may have grown meanwhile.
  const Digest whole = hasher.whole();
  return {whole.size, info->changed, whole.hash};
}

bool Stamp::describes(const std::string& path, const std::stop_token& stop) {
  const std::optional<platform::FileInfo> info = platform::info_of(path);
  if (!info || info->size != size) return false;
  if (info->changed == changed) return true;
  const Stamp now = of(path, stop);
  if (now.hash == hash) changed = now.changed;
  return now.hash == hash;
}

void Stamp::take_time_of(const std::string& path) {
  if (const auto info = platform::info_of(path)) changed = info->changed;
}

Fingerprint Fingerprint::of(Recipe recipe) {
  const auto by_contents = [&](const std::string& path) {
    if (!is_folder(path)) return is_file(path) ? Stamp::of(path, recipe.stop).hash + extension_of(path) : path;
    std::string pack;
    for (const std::string& lut : pack_luts_under(path))
      pack += stage_and_form_of(lut) + Stamp::of(lut, recipe.stop).hash;
    return pack;
  };
  recipe.settings.threads = 0;
  recipe.input.hwaccel = media::InputOptions().hwaccel;
  recipe.settings.config.clear();  // What it says is in the other settings.

  Recipe plain;
  const OptionTable defaults = all_options(plain);
  const OptionTable given = all_options(recipe);
  // Options at their defaults are left out, so that a release that adds one redoes nothing.
  std::vector<std::string> lines;
  for (const Option& option : given.rows()) {
    if (option.get() == defaults.at(option.name).get()) continue;
    std::string line = option.name;
    for (const std::string& value : option.get()) line += " " + option.with_paths(value, by_contents);
    lines.push_back(line);
  }
  std::sort(lines.begin(), lines.end());
  const ScreenSettings& screen = recipe.settings.of<ScreenSettings>();
  for (const std::string& lut :
       screen.timeline.empty() ? std::vector<std::string>() : Timeline::load(screen.timeline).luts())
    lines.push_back("timeline LUT " + by_contents(lut));
  for (const std::string& file : media::GraphText(recipe.input.filters + "," + recipe.output.audio_filters).files())
    lines.push_back("file of a filter " + by_contents(file));
  return {lines, !screen.hud.given};
}

std::string Fingerprint::hash() const {
  return hash_of(join(lines, "\n") + (hud_by_default ? "\nhud by default" : ""));
}

std::string video_signature(const std::string& path, const std::stop_token& stop) {
  const media::FramePtr first = media::VideoReader(path, {}, Log()).next_frame();
  const FrameView picture = media::view_of(*first);
  const Size bytes = plane_bytes(picture.format, 0);
  std::string pixels;
  for (int y = 0; y < bytes.height; ++y)
    pixels.append(reinterpret_cast<const char*>(picture.planes[0] + y * picture.strides[0]), bytes.width);

  media::Demuxer input(path, {}, stop);
  int64_t frames = 0;
  while (const media::PacketPtr packet = input.read()) frames += packet->stream_index == input.video().index ? 1 : 0;
  throw_if_stopped(stop);
  return fmt::format("{}:{}", frames, hash_of(pixels));
}

}  // namespace smashpost::batch
