#pragma once

#include <cstdint>
#include <memory>

#include "jobs/previewer.h"

namespace smashpost::studio {

/// Plays a recording's sound. A recording with no sound, or a machine with no speaker, just stays silent.
class Speaker {
 public:
  explicit Speaker(std::unique_ptr<media::SoundReader> sound);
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
