#include "media/read/hardware.h"

extern "C" {
#include <libavutil/hwcontext.h>
}

#include "media/frames.h"
#include "support.h"

namespace smashpost::media {

// No machine that runs the tests need have a GPU's decoder, so the frames are put on FFmpeg's Vulkan device by hand.
TEST_CASE("a frame comes back from a device with the samples and the format that software gives") {
  const auto [on_device, wanted] =
      GENERATE(std::pair(AV_PIX_FMT_NV12, AV_PIX_FMT_YUV420P), std::pair(AV_PIX_FMT_NV12, AV_PIX_FMT_YUVJ420P),
               std::pair(AV_PIX_FMT_P010LE, AV_PIX_FMT_YUV420P10LE));
  AVBufferRef* opened = nullptr;
  REQUIRE(av_hwdevice_ctx_create(&opened, AV_HWDEVICE_TYPE_VULKAN, nullptr, nullptr, 0) == 0);
  const BufferPtr device(opened);
  const BufferPtr pool(av_hwframe_ctx_alloc(device.get()));
  auto& frames = *reinterpret_cast<AVHWFramesContext*>(pool->data);
  const FramePtr original = new_frame();
  frames.format = AV_PIX_FMT_VULKAN;
  original->format = frames.sw_format = on_device;
  original->width = frames.width = 64;
  original->height = frames.height = 36;
  REQUIRE(av_hwframe_ctx_init(pool.get()) == 0);
  REQUIRE(av_frame_get_buffer(original.get(), 0) == 0);
  std::mt19937 random(3);
  for (size_t i = 0; i < original->buf[0]->size; ++i)
    original->buf[0]->data[i] = random() & (on_device == AV_PIX_FMT_P010LE && i % 2 == 0 ? 0xC0 : 0xFF);
  FramePtr uploaded = new_frame();
  REQUIRE(av_hwframe_get_buffer(pool.get(), uploaded.get(), 0) == 0);
  REQUIRE(av_hwframe_transfer_data(uploaded.get(), original.get(), 0) == 0);
  uploaded->pts = 77;
  uploaded->color_range = AVCOL_RANGE_JPEG;

  const FramePtr result = Downloader().download(std::move(uploaded), wanted);
  CHECK(result->format == wanted);
  CHECK(result->pts == 77);
  CHECK(result->color_range == AVCOL_RANGE_JPEG);
  const FrameView given = view_of(*result);
  const FrameView expected = view_of(*original);
  for (int i = 0; i < 64 * 36; ++i) REQUIRE(given.codes(i % 64, i / 64) == expected.codes(i % 64, i / 64));
}

}  // namespace smashpost::media
