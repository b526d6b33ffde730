#include "media/read/exr.h"

#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfInputFile.h>
#include <ImfStdIO.h>

#include <ImfChannelList.h>

#include "base/image.h"
#include "base/limits.h"
#include "base/text.h"

namespace smashpost::media {
namespace {

class ExrFile {
 public:
  explicit ExrFile(const AVPacket& packet) : file_(filled(stream_, packet), 0) {}
  Imf::InputFile* operator->() { return &file_; }

 private:
  static Imf::StdISStream& filled(Imf::StdISStream& stream, const AVPacket& packet) {
    stream.str({reinterpret_cast<const char*>(packet.data), static_cast<size_t>(packet.size)});
    return stream;
  }
  Imf::StdISStream stream_;
  Imf::InputFile file_;
};

}  // namespace

bool exr_is_complete(const AVPacket& file) {
  try {
    ExrFile exr(file);
    // Reading the row that was written last, into a slice of no channel, checks that it is there.
    const Imath::Box2i window = exr->header().dataWindow();
    check_frame_size(int64_t{window.max.x} - window.min.x + 1, int64_t{window.max.y} - window.min.y + 1);
    std::vector<float> row(window.size().x + 1);
    const int y = exr->header().lineOrder() == Imf::DECREASING_Y ? window.min.y : window.max.y;
    Imf::FrameBuffer slices;
    slices.insert("none", Imf::Slice::Make(Imf::FLOAT, row.data(), Imath::V2i(window.min.x, y), std::ssize(row), 1));
    exr->setFrameBuffer(slices);
    exr->readPixels(y);
    return exr->isComplete();
  } catch (const std::exception&) {
    return false;
  }
}

FramePtr exr_depth(const AVPacket& file) {
  try {
    ExrFile exr(file);
    const Imf::Header& header = exr->header();
    std::string channel;
    for (auto entry = header.channels().begin(); entry != header.channels().end(); ++entry) {
      const std::string name = lower_case(entry.name());
      if (name == "z" || name.ends_with("depth.z")) channel = entry.name();
    }
    if (channel.empty()) return nullptr;

    // Outside the data window nothing was drawn, and stays 0.
    const Imath::Box2i data = header.dataWindow();
    const Imath::Box2i shown = header.displayWindow();
    for (const Imath::Box2i& box : {data, shown})
      check_frame_size(int64_t{box.max.x} - box.min.x + 1, int64_t{box.max.y} - box.min.y + 1);
    Image<float> stored({data.size().x + 1, data.size().y + 1});
    Imf::FrameBuffer slices;
    slices.insert(channel, Imf::Slice::Make(Imf::FLOAT, stored.pixels.data(), data));
    exr->setFrameBuffer(slices);
    exr->readPixels(data.min.y, data.max.y);

    FramePtr frame = new_frame();
    frame->format = AV_PIX_FMT_GRAYF32LE;
    frame->width = shown.size().x + 1;
    frame->height = shown.size().y + 1;
    frame->best_effort_timestamp = file.pts;
    check(av_frame_get_buffer(frame.get(), 0), "depth");
    for (int y = 0; y < frame->height; ++y) {
      auto* row = reinterpret_cast<float*>(frame->data[0] + ptrdiff_t{y} * frame->linesize[0]);
      for (int x = 0; x < frame->width; ++x) {
        const Imath::V2i place = shown.min + Imath::V2i(x, y);
        row[x] = data.intersects(place) ? stored.at(place.x - data.min.x, place.y - data.min.y) : 0;
      }
    }
    return frame;
  } catch (const std::exception&) {
    return nullptr;
  }
}

}  // namespace smashpost::media
