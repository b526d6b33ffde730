#include "media/write/encoders.h"

#include "base/text.h"
#include "media/write/passed_options.h"
#include "support.h"

namespace smashpost::test {
namespace {

constexpr double k1080p60 = 1920.0 * 1080 * 60;

std::string settings_for(const char* encoder, const media::OutputOptions& options = {},
                         const std::vector<Assignment>& passed = {}) {
  std::vector<std::string> words;
  for (const Assignment& option : media::encoder_settings(encoder, options, passed, k1080p60))
    words.push_back(option.name + "=" + option.value);
  return join(words, " ");
}

}  // namespace

TEST_CASE("each hardware encoder is told a quality in its own terms") {
  CHECK(settings_for("h264_nvenc") == "rc=constqp qp=18");
  CHECK(settings_for("hevc_nvenc", {.crf = "23"}) == "rc=constqp qp=23");
  CHECK(settings_for("av1_nvenc", {.crf = "23"}) == "rc=constqp qp=92");
  CHECK(settings_for("h264_nvenc", {.bit_rate = "8M"}) == "b=8M");
  CHECK(settings_for("h264_nvenc", {}, {{"cq", "20"}}) == "cq=20");
  CHECK(settings_for("h264_qsv") == "b=0 global_quality=18");
  CHECK(settings_for("h264_vaapi", {.crf = "20"}) == "qp=20");
  CHECK(settings_for("vp8_vaapi") == "rc_mode=CQP global_quality=12");
  CHECK(settings_for("vp9_vaapi") == "rc_mode=CQP global_quality=50");
  CHECK(settings_for("av1_vaapi") == "rc_mode=CQP global_quality=50");
  CHECK(settings_for("h264_amf", {}, {{"quality", "quality"}}) == "rc=cqp qp_i=18 qp_p=18 qp_b=18 quality=quality");
  CHECK(settings_for("av1_amf") == "rc=cqp qp_i=72 qp_p=72 qp_b=72");
  CHECK(settings_for("av1_vulkan", {.crf = "20"}) == "qp=80");
  CHECK(settings_for("ffv1_vulkan").empty());
  CHECK(settings_for("h264_vaapi", {}, {{"quality", "1"}}) == "qp=18 quality=1");
  CHECK(settings_for("h264_mf") == "hw_encoding=1 profile=100 b=24883200");
  CHECK(settings_for("hevc_amf") == "rc=cqp qp_i=18 qp_p=18");
  CHECK(settings_for("h264_v4l2m2m") == "b=24883200");
}

TEST_CASE("hardware gets 4:2:0, in 10 bits only where its codec has them") {
  CHECK(media::required_format("h264_nvenc", "", false) == AV_PIX_FMT_NV12);
  CHECK(media::required_format("h264_nvenc", "", true) == AV_PIX_FMT_NV12);
  CHECK(media::required_format("ffv1_vulkan", "", false) == AV_PIX_FMT_NONE);
  CHECK(media::required_format("prores_ks_vulkan", "", false) == AV_PIX_FMT_YUV422P10LE);
  CHECK(media::required_format("prores_ks_vulkan", "4444", false) == AV_PIX_FMT_YUV444P10LE);
  CHECK(media::required_format("hevc_qsv", "", true) == AV_PIX_FMT_P010LE);
  CHECK(media::required_format("hevc_vaapi", "main", true) == AV_PIX_FMT_NV12);
}

TEST_CASE("every video encoder of this FFmpeg has the options that it would get") {
  void* state = nullptr;
  int options = 0;
  while (const AVCodec* codec = av_codec_iterate(&state)) {
    if (av_codec_is_encoder(codec) == 0 || codec->type != AVMEDIA_TYPE_VIDEO) continue;
    const media::CodecPtr context(avcodec_alloc_context3(codec));
    for (const Assignment& option : media::encoder_settings(codec->name, {}, {}, k1080p60)) {
      CAPTURE(codec->name, option.name);
      CHECK(media::set_option(context.get(), option));
      ++options;
    }
  }
  CHECK(options > 10);
}

}  // namespace smashpost::test
