#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "media/read/sound_reader.h"

namespace smashpost::studio {

/// Plays a recording's sound. A recording with no sound, or a machine with no speaker, just stays silent.
class Speaker {
 public:
  /// `start` is a timestamp of the file, in seconds.
  Speaker(const std::string& path, double start);
  Speaker(const Speaker&) = delete;
  Speaker& operator=(const Speaker&) = delete;
  ~Speaker();

  /// Keeps about a second of sound waiting, which outlasts a slow frame.
  void top_up();

 private:
  std::unique_ptr<media::SoundReader> reader_;
  uint32_t device_ = 0;
};

}  // namespace smashpost::studio
