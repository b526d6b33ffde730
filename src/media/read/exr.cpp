#include "media/read/exr.h"

#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfInputPart.h>
#include <ImfMultiPartInputFile.h>
#include <ImfRgbaFile.h>
#include <ImfStandardAttributes.h>
#include <ImfStdIO.h>
#include <ImfThreading.h>

#include <cstring>

#include <mutex>
#include "base/image.h"
#include "base/limits.h"
#include "base/text.h"
#include "platform/memory.h"

namespace smashpost::media {
namespace {

using Channel = Image<float>;

class ExrStream : public Imf::StdISStream {
 public:
  explicit ExrStream(const AVPacket& packet) {
    str({reinterpret_cast<const char*>(packet.data), static_cast<size_t>(packet.size)});
  }
};

Size checked_size(const Imath::Box2i& box) {
  check_frame_size(int64_t{box.max.x} - box.min.x + 1, int64_t{box.max.y} - box.min.y + 1);
  return {box.size().x + 1, box.size().y + 1};
}

/// Each has the size of the data window.
std::vector<Channel> read_channels(Imf::MultiPartInputFile& file, int index, const std::vector<std::string>& names) {
  Imf::InputPart part(file, index);
  const Imath::Box2i& data = part.header().dataWindow();
  std::vector<Channel> channels(names.size(), Channel(checked_size(data)));
  Imf::FrameBuffer slices;
  for (size_t i = 0; i < names.size(); ++i)
    slices.insert(names[i], Imf::Slice::Make(Imf::FLOAT, channels[i].pixels.data(), data));
  part.setFrameBuffer(slices);
  part.readPixels(data.min.y, data.max.y);
  return channels;
}

/// OpenEXR's own reader turns luminance and subsampled chroma into RGB.
std::vector<Channel> read_luminance(const AVPacket& packet) {
  ExrStream stream(packet);
  Imf::RgbaInputFile file(stream);
  const Imath::Box2i data = file.dataWindow();
  Image<Imf::Rgba> stored(checked_size(data));
  file.setFrameBuffer(Imf::ComputeBasePointer(stored.pixels.data(), data), 1, stored.width);
  file.readPixels(data.min.y, data.max.y);
  std::vector<Channel> channels;
  for (const auto member : {&Imf::Rgba::r, &Imf::Rgba::g, &Imf::Rgba::b, &Imf::Rgba::a})
    channels.push_back(drawn(stored.size(), [&](int x, int y) -> float { return stored.at(x, y).*member; }));
  channels.resize((file.channels() & Imf::WRITE_A) != 0 ? 4 : 3);
  return channels;
}

/// A frame of the display window, with a plane for each channel. Outside the data window nothing was drawn, and is 0.
FramePtr frame_of(const Imf::Header& header, const std::vector<Channel>& planes, AVPixelFormat format, int64_t time) {
  const Imath::Box2i& data = header.dataWindow();
  const Imath::Box2i& shown = header.displayWindow();
  const Size size = checked_size(shown);
  FramePtr frame = new_frame();
  frame->format = format;
  frame->width = size.width;
  frame->height = size.height;
  frame->best_effort_timestamp = time;
  check(av_frame_get_buffer(frame.get(), 0), "EXR");
  const int left = std::max(data.min.x, shown.min.x);
  const int right = std::min(data.max.x, shown.max.x);
  for (int i = 0; i < std::ssize(planes) * size.height; ++i) {
    const int plane = i / size.height;
    const int y = shown.min.y + i % size.height;
    auto* row = reinterpret_cast<float*>(frame->data[plane] + ptrdiff_t{i % size.height} * frame->linesize[plane]);
    std::fill_n(row, size.width, 0.0F);
    if (y >= data.min.y && y <= data.max.y && left <= right)
      std::copy_n(&planes[plane].at(left - data.min.x, y - data.min.y), right - left + 1, row + (left - shown.min.x));
  }
  return frame;
}

/// Takes light from the file's primaries to BT.709's. Its white is adapted by Bradford's method.
void to_bt709(const Imf::Chromaticities& own, std::vector<Channel>& channels) {
  const Imf::Chromaticities usual;
  if (own == usual) return;
  const Imath::M44f to_cones(0.8951F, -0.7502F, 0.0389F, 0, 0.2664F, 1.7135F, -0.0685F, 0, -0.1614F, 0.0367F, 1.0296F,
                             0, 0, 0, 0, 1);
  const Imath::M44f from = Imf::RGBtoXYZ(own, 1) * to_cones;
  const Imath::M44f to = Imf::RGBtoXYZ(usual, 1) * to_cones;
  const Imath::M44f whole = from * Imath::M44f().setScale((Imath::V3f(1) * to) / (Imath::V3f(1) * from)) * to.inverse();
  for (size_t i = 0; i < channels[0].pixels.size(); ++i) {
    Imath::V3f light;
    whole.multDirMatrix(Imath::V3f(channels[0].pixels[i], channels[1].pixels[i], channels[2].pixels[i]), light);
    for (int c = 0; c < 3; ++c) channels[c].pixels[i] = light[c];
  }
}

/// The part and the name of the best channel by `rank`, which is 0 for one that will not do.
template <typename Rank>
std::pair<int, std::string> best_channel(const Imf::MultiPartInputFile& file, Rank rank) {
  std::pair<int, std::string> best;
  int highest = 0;
  for (int part = 0; part < file.parts(); ++part) {
    const Imf::ChannelList& channels = file.header(part).channels();
    for (auto entry = channels.begin(); entry != channels.end(); ++entry) {
      if (const int own = rank(lower_case(entry.name())); own > highest) {
        highest = own;
        best = {part, entry.name()};
      }
    }
  }
  return best;
}

int rank_as_picture(const std::string& name) {
  if (name == "r" || name == "y") return name == "r" ? 4 : 3;
  if (name.ends_with("combined.r") || name.ends_with("rgba.r") || name.ends_with("beauty.r")) return 2;
  return name.ends_with(".r") ? 1 : 0;
}

}  // namespace

void start_exr_threads(int threads) {
  static std::once_flag started;
  const int count = std::min(threads > 0 ? threads : platform::core_count(), 8);
  std::call_once(started, [&] { Imf::setGlobalThreadCount(count > 1 ? count : 0); });
}

FramePtr exr_colour(const AVPacket& packet) {
  try {
    ExrStream stream(packet);
    Imf::MultiPartInputFile file(stream);
    const auto [part, red] = best_channel(file, rank_as_picture);
    if (red.empty() || !file.partComplete(part)) return nullptr;
    const Imf::Header& header = file.header(part);
    std::vector<std::string> names;
    for (const char letter : std::string_view(red.ends_with('r') ? "rgba" : "RGBA"))
      names.push_back(red.substr(0, red.size() - 1) + letter);
    if (header.channels().findChannel(names.back()) == nullptr) names.pop_back();
    std::vector<Channel> channels = red == "Y" ? read_luminance(packet) : read_channels(file, part, names);
    if (Imf::hasChromaticities(header)) to_bt709(Imf::chromaticities(header), channels);
    std::rotate(channels.begin(), channels.begin() + 1, channels.begin() + 3);
    FramePtr frame =
        frame_of(header, channels, channels.size() == 4 ? AV_PIX_FMT_GBRAPF32LE : AV_PIX_FMT_GBRPF32LE, packet.pts);
    frame->color_trc = AVCOL_TRC_LINEAR;
    frame->sample_aspect_ratio = av_d2q(header.pixelAspectRatio(), 255);
    return frame;
  } catch (const std::exception&) {
    return nullptr;
  }
}

bool exr_is_complete(const AVPacket& packet) {
  try {
    ExrStream stream(packet);
    Imf::MultiPartInputFile file(stream);
    read_channels(file, 0, {"none"});  // Reading into a channel that the file lacks checks that every row is there.
    return file.partComplete(0);
  } catch (const std::exception&) {
    return false;
  }
}

FramePtr exr_depth(const AVPacket& packet) {
  try {
    ExrStream stream(packet);
    Imf::MultiPartInputFile file(stream);
    const auto [part, depth] = best_channel(
        file, [](const std::string& name) { return static_cast<int>(name == "z" || name.ends_with("depth.z")); });
    if (depth.empty()) return nullptr;
    return frame_of(file.header(part), read_channels(file, part, {depth}), AV_PIX_FMT_GRAYF32LE, packet.pts);
  } catch (const std::exception&) {
    return nullptr;
  }
}

}  // namespace smashpost::media
