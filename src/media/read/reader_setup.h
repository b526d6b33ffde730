#pragma once

#include <functional>
#include <optional>
#include <stop_token>

#include "frame/mapped_memory.h"
#include "media/options.h"
#include "media/read/video_filters.h"
#include "time/edit_list.h"

namespace smashpost::media {

/// What to take from each frame. Only an EXR has a Z channel.
enum class Channels { kColour, kDepthIfAny, kDepth };

inline Error missing_depth(const std::string& input) {
  return Error("{}: depth of field needs depth; add -depth FILE, or use EXR files that have a Z channel", input);
}

struct ReaderSetup {
  InputOptions options;  ///< Its times are not used, since `edits` says what to read.
  EditList edits{};
  int threads = 0;
  bool wants_packets = false;  ///< Pass on the other tracks' packets.
  bool upright = true;         ///< Turn rotated video, for an output that cannot store the rotation.
  std::stop_token stop;
  Channels channels = Channels::kColour;
  bool is_data = false;  ///< Depth or motion, which no colour profile applies to.
  /// Above 0, only key frames are decoded, at least this many seconds apart. See VideoReader::can_skim().
  double key_frame_gap = 0;
  /// The decoder leaves out the frames that no other needs, and may spoil the rest a little. That needs can_skim() too.
  bool rough = false;
  /// Frames start this long before the edit list does, and go on this long after it ends. The other tracks do not.
  Duration lead_in{};
  Duration lead_out{};
  /// Where this is set, the end of `edits` bounds what `-vf` and `-af` give, and they may read on as far as this.
  std::optional<SourceTime> graphs_read_until{};
  bool filters_sound = false;    ///< There is an `-af`.
  bool measures_length = false;  ///< A file that does not say how long it is gets read once more to find out.
  bool evens_jitter = false;     ///< See FrameClock.
  /// Frames that a graph shows again are left out, and one that only goes on repeating itself is taken to have ended.
  bool is_scan = false;
  /// Gets the first frame of an interlaced input. Without this, the fields are kept.
  std::function<Fields(const AVFrame&)> fields{};
  /// Whether `-hwaccel` applies. A scan reads too few frames at a time to gain from it, and never does.
  bool may_use_hardware = false;
  std::shared_ptr<const MappedMemory> mapped{};  ///< The frames are decoded into this, if it is set.
  bool to_srgb = false;                          ///< Convert wide primaries, for an output that cannot name them.

  [[nodiscard]] bool uses_hardware() const { return may_use_hardware && !is_scan && options.hwaccel != "none"; }
};

}  // namespace smashpost::media
