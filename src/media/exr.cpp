#include "media/exr.h"

#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfInputFile.h>
#include <ImfStdIO.h>

#include "base/limits.h"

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

}  // namespace smashpost::media
