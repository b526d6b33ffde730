#include "media/write/encoders.h"

#include <algorithm>
#include <cmath>

#include "base/text.h"
#include "options/option_string.h"

namespace smashpost::media {
namespace {

using enum Coding;

constexpr std::string_view kQscale = "flags=+qscale";  // global_quality is then 118 times the quantiser.
constexpr double kGenerous = 0.2;

// The first row that matches counts. The hardware rows follow FFmpeg's source for each encoder.
constexpr std::array<EncoderTraits, 50> kEncoders{{
    {"libx264*", "crf", "16", 1, "", "preset=veryfast"},
    {"libx265", "crf", "16", 1, "", "x265-params=log-level=none"},
    {"libvpx-vp9", "crf", "20", 1},
    {"libaom-av1", "crf", "20", 1},
    {"libsvtav1", "crf", "20", 1},
    {"librav1e", "qp", "60", 4},
    {"libopenh264", "", "", 0, "", "", kTagged, kGenerous},
    {"libvpx", "crf", "6", 1, "", "", kBt601, 2},

    {"av1_nvenc", "qp", "72", 4, "rc=constqp", "", kTagged, 0, true},
    {"*_nvenc", "qp", "18", 1, "rc=constqp", "", kTagged, 0, true},
    {"h264_vaapi", "qp", "18", 1, "", "", kTagged, 0, true},
    {"hevc_vaapi", "qp", "18", 1, "", "", kTagged, 0, true},
    {"vp8_vaapi", "global_quality", "12", 2, "rc_mode=CQP", "", kBt601, 0, true},
    {"mpeg2_vaapi", "global_quality", "2", 0, "", "", kLimited, 0, true},
    {"mjpeg_vaapi", "global_quality", "95", 0, "", "", kJpeg, 0, true},
    {"*_vaapi", "global_quality", "50", 4, "rc_mode=CQP", "", kTagged, 0, true},
    {"mpeg2_qsv", "global_quality", "236", 0, kQscale, "", kLimited, 0, true},
    {"mjpeg_qsv", "global_quality", "95", 0, "", "", kJpeg, 0, true},
    {"*_qsv", "global_quality", "18", 1, "b=0", "", kTagged, 0, true},
    {"av1_amf", "qp_i,qp_p,qp_b", "72", 4, "rc=cqp", "", kTagged, 0, true},
    {"h264_amf", "qp_i,qp_p,qp_b", "18", 1, "rc=cqp", "", kTagged, 0, true},
    {"*_amf", "qp_i,qp_p", "18", 1, "rc=cqp", "", kTagged, 0, true},
    {"av1_vulkan", "qp", "72", 4, "", "", kTagged, 0, true},
    {"ffv1_vulkan", "", "", 0, "", "", kByContainer, 0, true},
    {"prores_ks_vulkan", "", "", 0, "", "", kLimited, 0, true},
    {"*_vulkan", "qp", "18", 1, "", "", kTagged, 0, true},
    {"vp8_v4l2m2m", "", "", 0, "", "", kBt601, kGenerous, true},
    {"*_v4l2m2m", "", "", 0, "", "", kUntagged, kGenerous, true},
    {"*_omx", "", "", 0, "", "", kUntagged, kGenerous, true},
    // Media Foundation would take its software encoder, and for H.264 the Baseline profile. 100 is High.
    {"h264_mf", "", "", 0, "", "hw_encoding=1:profile=100", kUntagged, kGenerous, true},
    {"*_mf", "", "", 0, "", "hw_encoding=1", kUntagged, kGenerous, true},
    {"h*_videotoolbox", "", "", 0, "", "", kTagged, kGenerous, true},

    // A Theora frame that repeats the last is stored as nothing, which many readers skip. A key frame never is.
    {"libtheora", "global_quality", "1062", 0, kQscale, "g=1", kBt601},
    {"mjpeg", "global_quality", "236", 0, kQscale, "", kJpeg},
    {"mpeg2video", "global_quality", "236", 0, kQscale, "", kLimited},
    {"mpeg*", "global_quality", "236", 0, kQscale, "", kUntagged},
    {"msmpeg4*", "global_quality", "236", 0, kQscale, "", kUntagged},
    {"libxvid", "global_quality", "236", 0, kQscale, "", kUntagged},
    {"wmv*", "global_quality", "236", 0, kQscale, "", kUntagged},
    {"flv", "global_quality", "236", 0, kQscale, "", kUntagged},
    {"libwebp*", "quality", "95", 0, "", "", kBt601},
    {"prores*", "", "", 0, "", "", kLimited},
    {"utvideo", "", "", 0, "", "", kLimited},
    {"dnxhd", "", "", 0, "", "", kBt709},
    {"ljpeg", "", "", 0, "", "", kJpeg},
    // FFmpeg's own choice is no prediction and a long search, which is both slower and larger.
    {"*png", "", "", 0, "", "pred=sub:compression_level=2"},
    {"exr", "", "", 0, "", "compression=zip1"},
    {"gif", "", "", 0, "", "gifflags=0"},  // Each frame has its own palette, so it cannot build on the last.
    {"wrapped_avframe", "", "", 0, "", "", kByContainer},
    {"*", "", "", 0, "", "", kByContainer},
}};

bool matches(std::string_view pattern, std::string_view name) {
  const size_t star = pattern.find('*');
  if (star == std::string_view::npos) return pattern == name;
  return name.starts_with(pattern.substr(0, star)) && name.ends_with(pattern.substr(star + 1));
}

}  // namespace

bool sets_quality(std::string_view encoder, const Assignment& option) {
  // On AMF and VAAPI, `quality` is a speed preset.
  if (option.name == "quality" && (encoder.ends_with("_amf") || encoder.ends_with("_vaapi"))) return false;
  if (option.name == "global_quality" && ignores_quantiser(encoder)) return false;
  constexpr std::array kNames{"qp", "cq", "global_quality", "b", "rc", "rc_mode", "quality", "qp_i", "lossless", "crf"};
  return std::find(kNames.begin(), kNames.end(), option.name) != kNames.end();
}

const EncoderTraits& traits_of(std::string_view encoder) {
  return *std::find_if(kEncoders.begin(), kEncoders.end(),
                       [&](const EncoderTraits& row) { return matches(row.name, encoder); });
}

std::vector<Assignment> encoder_settings(std::string_view encoder, const OutputOptions& options,
                                         const std::vector<Assignment>& passed, double pixels_per_second) {
  const EncoderTraits& traits = traits_of(encoder);
  std::vector<Assignment> settings = parse_option_string(traits.always);
  const bool by_crf = !options.crf.empty() && traits.crf_steps > 0;
  const bool chosen = !options.bit_rate.empty() || std::ranges::any_of(passed, [&](const Assignment& option) {
    return sets_quality(encoder, option);
  });
  if (by_crf || !chosen) {
    for (Assignment& option : parse_option_string(traits.mode)) settings.push_back(std::move(option));
    std::string level(traits.level);
    if (by_crf) {
      const long steps = std::lround(parse_number(trim(options.crf)).value_or(0) * traits.crf_steps);
      level = traits.quality == "crf" ? options.crf : std::to_string(steps);
    }
    for (const std::string& name : split(traits.quality, ',')) {
      if (!name.empty()) settings.push_back({name, level});
    }
    if (traits.bits_per_pixel > 0 && !chosen)
      settings.push_back({"b", fmt::format("{:.0f}", std::clamp(traits.bits_per_pixel * pixels_per_second, 2e6, 1e9))});
  }
  if (!options.crf.empty() && !by_crf) settings.push_back({"crf", options.crf});
  if (!options.preset.empty()) settings.push_back({"preset", options.preset});
  if (!options.bit_rate.empty()) settings.push_back({"b", options.bit_rate});
  for (Assignment option : passed) {
    if (ignores_quantiser(encoder) && (option.name == "global_quality" || option.value == "+qscale")) continue;
    if (option.name == "x265-params") option.value = "log-level=none:" + option.value;
    settings.push_back(std::move(option));
  }
  return settings;
}

AVPixelFormat required_format(std::string_view encoder, std::string_view profile, bool deep_input) {
  if (encoder == "prores_ks_vulkan" && (profile.empty() || profile == "auto")) return AV_PIX_FMT_YUV422P10LE;
  if (traits_of(encoder).hardware && encoder != "ffv1_vulkan" && encoder != "prores_ks_vulkan") {
    const bool can_be_deep = encoder.starts_with("hevc") || encoder.starts_with("av1") || encoder.starts_with("vp9");
    const bool deep = profile == "main10" || (deep_input && can_be_deep && profile != "main");
    return deep ? AV_PIX_FMT_P010LE : AV_PIX_FMT_NV12;
  }
  if (encoder == "gif") return AV_PIX_FMT_PAL8;
  if (encoder == "dnxhd") {
    if (profile == "dnxhr_444") return AV_PIX_FMT_YUV444P10LE;
    return profile == "dnxhr_hqx" || (profile.empty() && deep_input) ? AV_PIX_FMT_YUV422P10LE : AV_PIX_FMT_YUV422P;
  }
  if (encoder.starts_with("prores") && !profile.empty() && profile != "auto") {
    const bool full_chroma = profile.starts_with('4') || profile == "5";
    return full_chroma ? AV_PIX_FMT_YUV444P10LE : AV_PIX_FMT_YUV422P10LE;
  }
  if (encoder == "libx264" || encoder == "libx265") {
    if (profile == "baseline" || profile == "main" || profile == "high") return AV_PIX_FMT_YUV420P;
    if (profile == "high10" || profile == "main10") return AV_PIX_FMT_YUV420P10LE;
  }
  return AV_PIX_FMT_NONE;
}

}  // namespace smashpost::media
