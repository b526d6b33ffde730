// A library to preload, which stands in for a GPU's decoder. Any device opens, and a decoder that is given one works in
// software until its $FAIL_DECODER-th frame, from which on it only fails.

extern "C" {
#include <libavcodec/avcodec.h>
}
#include <dlfcn.h>

#include <cstdlib>
#include <string>

namespace {

const AVCodecContext* on_device = nullptr;
int frames = 0;

template <typename Function>
Function* real(Function* /*own*/, const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

}  // namespace

int av_hwdevice_ctx_create(AVBufferRef** device_ctx, AVHWDeviceType /*type*/, const char* /*device*/,
                           AVDictionary* /*opts*/, int /*flags*/) {
  *device_ctx = av_buffer_allocz(1);
  return 0;
}

int avcodec_open2(AVCodecContext* avctx, const AVCodec* codec, AVDictionary** options) {
  if (avctx == on_device) on_device = nullptr;
  if (avctx->hw_device_ctx != nullptr) {
    av_buffer_unref(&avctx->hw_device_ctx);
    avctx->get_format = avcodec_default_get_format;
    on_device = avctx;
  }
  return real(avcodec_open2, "avcodec_open2")(avctx, codec, options);
}

int avcodec_receive_frame(AVCodecContext* avctx, AVFrame* frame) {
  const int result = real(avcodec_receive_frame, "avcodec_receive_frame")(avctx, frame);
  const char* fails_at = std::getenv("FAIL_DECODER");
  if (avctx != on_device || result < 0 || fails_at == nullptr || ++frames < std::stoi(fails_at)) return result;
  av_frame_unref(frame);
  return AVERROR(EIO);
}
