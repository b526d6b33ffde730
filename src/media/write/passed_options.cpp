#include "media/write/passed_options.h"

extern "C" {
#include <libavutil/opt.h>
}

#include <cmath>

#include "base/error.h"
#include "base/text.h"

namespace smashpost::media {
namespace {

struct Name {
  std::string bare;
  char stream = 0;  ///< `v`, `a`, or 0 for either.
};

Name parse_name(std::string_view name) {
  if (name.ends_with(":0")) name.remove_suffix(name.ends_with(":v:0") ? 2 : 0);
  if (name.ends_with(":v") || name.ends_with(":a")) return {std::string(name.substr(0, name.size() - 2)), name.back()};
  if (name == "ab") return {"b", 'a'};
  if (name == "aq") return {"q", 'a'};
  if (name == "vtag") return {"tag", 'v'};
  return {std::string(name), name == "ac" || name == "ar" ? 'a' : '\0'};
}

bool has(const AVClass* owner, const std::string& name, int flags, int search = 0) {
  return owner != nullptr &&
         av_opt_find(static_cast<void*>(&owner), name.c_str(), nullptr, flags | AV_OPT_FLAG_ENCODING_PARAM,
                     search | AV_OPT_SEARCH_FAKE_OBJ) != nullptr;
}

bool is_quantiser(const std::string& name) { return name == "q" || name == "qscale"; }

bool takes(const AVCodec* encoder, const std::string& name) {
  if (encoder == nullptr) return false;
  const bool audio = encoder->type == AVMEDIA_TYPE_AUDIO;
  return is_quantiser(name) || (audio && name == "ac") || has(encoder->priv_class, name, 0) ||
         has(avcodec_get_class(), name, audio ? AV_OPT_FLAG_AUDIO_PARAM : AV_OPT_FLAG_VIDEO_PARAM);
}

void add(std::vector<Assignment>& options, const std::string& name, const std::string& value) {
  if (is_quantiser(name)) {
    options.push_back({"flags", "+qscale"});
    options.push_back(
        {"global_quality", std::to_string(std::lround(parse_in_range(name, value, 0, 255) * FF_QP2LAMBDA))});
  } else {
    // These add to the flags that the file needs.
    const bool adds = (name == "flags" || name == "movflags") && !value.starts_with('+') && !value.starts_with('-');
    options.push_back({name, adds ? "+" + value : value});
  }
}

Assignment split_pair(const std::string& text) {
  const size_t equals = text.find('=');
  if (equals == std::string::npos) throw UsageError("\"{}\" is not of the form name=value", text);
  return {text.substr(0, equals), text.substr(equals + 1)};
}

}  // namespace

bool is_ffmpeg_option(std::string_view name) {
  const std::string bare = parse_name(name).bare;
  return is_quantiser(bare) || bare == "ac" || bare == "tag" || bare == "metadata" ||
         has(avcodec_get_class(), bare, 0, AV_OPT_SEARCH_CHILDREN) ||
         has(avformat_get_class(), bare, 0, AV_OPT_SEARCH_CHILDREN);
}

std::string PassedOptions::video_value(std::string_view name) const {
  std::string value;
  for (const Assignment& option : video) {
    if (option.name == name) value = option.value;
  }
  return value;
}

PassedOptions sort_options(const std::vector<std::string>& given, const AVCodec* video, const AVCodec* audio,
                           const AVOutputFormat* muxer) {
  PassedOptions sorted;
  for (const std::string& text : given) {
    const auto [spelt, value] = split_pair(text);
    const auto [name, stream] = parse_name(spelt);
    if (name == "metadata" && stream == 0) {
      sorted.metadata.push_back(split_pair(value));
    } else if (name == "tag" && stream == 'v') {
      if (value.size() != 4) throw UsageError("-{} {}: expected four characters, such as hvc1", spelt, value);
      sorted.video_tag = value;
    } else if (stream != 'a' && takes(video, name)) {
      add(sorted.video, name, value);
    } else if (stream == 0 && muxer != nullptr &&
               (has(muxer->priv_class, name, 0) || has(avformat_get_class(), name, 0))) {
      add(sorted.muxer, name, value);
    } else if (stream != 'v' && takes(audio, name)) {
      add(sorted.audio, name, value);
    } else {
      std::vector<std::string> parts;
      if (video != nullptr && stream != 'a') parts.push_back(fmt::format("the encoder {}", video->name));
      if (audio != nullptr && stream == 'a') parts.push_back(fmt::format("the encoder {}", audio->name));
      if (muxer != nullptr && stream == 0) parts.push_back(fmt::format("the {} format", muxer->name));
      throw UsageError(
          "-{}: no encoder or muxer of this output takes it: {}", spelt,
          parts.empty() ? "this output encodes no such stream" : "it is no option of " + join(parts, " or "));
    }
  }
  return sorted;
}

bool set_option(void* context, const Assignment& option) {
  take_logged_error();
  const int result = av_opt_set(context, option.name.c_str(), option.value.c_str(), AV_OPT_SEARCH_CHILDREN);
  if (result == AVERROR_OPTION_NOT_FOUND) return false;
  if (result < 0) throw UsageError("-{} {}: {}", option.name, option.value, describe_error(result));
  return true;
}

}  // namespace smashpost::media
