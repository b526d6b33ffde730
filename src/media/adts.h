#pragma once

#include <algorithm>
#include <array>
#include <cstring>

#include "media/av.h"

// The 7-byte header that AAC packets have in MPEG-TS, from ISO/IEC 14496-3.

namespace smashpost::media::adts {

inline constexpr int kHeaderBytes = 7;
inline constexpr auto kRates =
    std::to_array({96000, 88200, 64000, 48000, 44100, 32000, 24000, 22050, 16000, 12000, 11025, 8000, 7350});

/// The rate that the packet's header states, or 0 when it has no header.
inline int rate_of(const AVPacket& packet) {
  if (packet.size < kHeaderBytes || packet.data[0] != 0xFF || (packet.data[1] & 0xF6) != 0xF0) return 0;
  const size_t index = (packet.data[2] >> 2) & 15;
  return index < kRates.size() ? kRates.at(index) : 0;
}

inline int samples_in(const AVPacket& packet) { return 1024 * ((packet.data[6] & 3) + 1); }

/// Puts a header ahead of a raw AAC-LC packet.
inline void wrap(AVPacket& packet, int rate, int channels) {
  check(av_grow_packet(&packet, kHeaderBytes), "AAC");
  std::memmove(packet.data + kHeaderBytes, packet.data, packet.size - kHeaderBytes);
  const uint64_t index = std::find(kRates.begin(), kRates.end(), rate) - kRates.begin();
  const uint64_t layout = std::min(channels, 7);
  const uint64_t size = packet.size;
  const uint64_t header = 0xFFF1'4000'001F'FC | index << 34 | layout << 30 | size << 13;
  for (int i = 0; i < kHeaderBytes; ++i) packet.data[i] = static_cast<uint8_t>(header >> (48 - 8 * i));
}

}  // namespace smashpost::media::adts
