#pragma once

#include <string>

#include "media/av.h"

// Some encoders, such as Media Foundation's, give a stream's header only within its first packet. Matroska and FLV want
// it before that.
namespace smashpost::media {

bool lacks_stream_header(const AVCodecParameters& codec);

/// `failure` starts its error messages.
void take_stream_header(const AVPacket& first, AVCodecParameters& codec, const std::string& failure);

}  // namespace smashpost::media
