#include "media/options.h"

extern "C" {
#include <libavutil/eval.h>
#include <libavutil/parseutils.h>
}

#include <climits>

#include "base/error.h"
#include "base/text.h"
#include "media/av.h"
#include "media/read/hardware.h"

namespace smashpost::media {
namespace {

using Names = std::vector<std::string>;

/// A text option whose value goes through `check(name, value)` first.
template <typename Check>
Option checked(const std::string& name, std::string& field, const std::string& placeholder, const std::string& help,
               Check check) {
  Option option = text_option(name, field, placeholder, help);
  option.set = [=, &field](const std::string& value) {
    check(name, value);
    field = value;
  };
  return option;
}

template <typename Item>
Names names_from(const Item* (*iterate)(void**)) {
  Names names;
  void* state = nullptr;
  while (const Item* item = iterate(&state)) names.emplace_back(item->name);
  return names;
}

[[noreturn]] void unknown(const std::string& name, const std::string& value, const char* kind, const Names& known) {
  throw UsageError("-{} {}: this FFmpeg has no such {}; did you mean {}?", name, value, kind,
                   nearest_word(value, known));
}

void check_pixel_format(const std::string& name, const std::string& value) {
  if (av_get_pix_fmt(value.c_str()) != AV_PIX_FMT_NONE) return;
  Names known;
  for (const auto* format = av_pix_fmt_desc_next(nullptr); format != nullptr; format = av_pix_fmt_desc_next(format))
    known.emplace_back(format->name);
  unknown(name, value, "pixel format", known);
}

void check_encoder(const std::string& name, const std::string& value) {
  const AVMediaType type = name == "c:v" ? AVMEDIA_TYPE_VIDEO : AVMEDIA_TYPE_AUDIO;
  if (value == "copy" && type == AVMEDIA_TYPE_VIDEO)
    throw UsageError("-c:v copy: processed video must be encoded again; use -c:v ffv1 if it must be lossless");
  const AVCodec* encoder = find_encoder(value);
  if (value == "copy" || (encoder != nullptr && encoder->type == type)) return;
  Names known;
  void* state = nullptr;
  while (const AVCodec* codec = av_codec_iterate(&state)) {
    if (codec->type == type && av_codec_is_encoder(codec) != 0) known.emplace_back(codec->name);
  }
  unknown(name, value, "encoder", known);
}

void check_rate(const std::string& name, const std::string& value) {
  AVRational rate{};
  if (av_parse_video_rate(&rate, value.c_str()) < 0)
    throw UsageError("-{} {}: expected a frame rate, such as 60 or 60000/1001", name, value);
}

void check_bit_rate(const std::string& name, const std::string& value) {
  char* end = nullptr;
  if (av_strtod(value.c_str(), &end) < 0 || *end != '\0')
    throw UsageError("-{} {}: expected a bit rate in bits a second, such as 8M", name, value);
}

void check_demuxer(const std::string& name, const std::string& value) {
  if (av_find_input_format(value.c_str()) == nullptr) unknown(name, value, "format", names_from(av_demuxer_iterate));
}

void check_muxer(const std::string& name, const std::string& value) {
  if (av_guess_format(value.c_str(), nullptr, nullptr) == nullptr)
    unknown(name, value, "format", names_from(av_muxer_iterate));
}

Option passed_option(Names& field) {
  Option option{"ffmpeg-option",
                Option::Kind::kText,
                "NAME=VALUE",
                "Pass an option to FFmpeg's encoder or muxer. You may also type it as you would for ffmpeg, such as "
                "-profile:v high.",
                [&field](const std::string& text) { field.push_back(text); },
                [&field] { return field; }};
  option.repeatable = true;
  return option;
}

Option map_option(Names& field) {
  Option option = passed_option(field);
  option.name = "map";
  option.placeholder = "TRACKS";
  option.help =
      "Keep only these tracks, which are named as they are for ffmpeg, such as 0:v, 0:a:1 or -0:s. By default every "
      "track is kept.";
  return option;
}

}  // namespace

double parse_amount(const std::string& option, const std::string& text) {
  // FFmpeg would read the B of 10MB as a factor of 8.
  const std::string number = text.ends_with('B') ? text.substr(0, text.size() - 1) : text;
  char* end = nullptr;
  const double amount = av_strtod(number.c_str(), &end);
  if (!(amount >= 1000 && amount < 1e15) || *end != '\0')
    throw UsageError("-{} {}: expected a count of bytes from 1000 up, such as 10M", option, text);
  return amount;
}

namespace {

void add_input_options(OptionTable& table, InputOptions& input) {
  table.add(
      "Input",
      {
          checked("input-format", input.format, "NAME",
                  "Name the format of the input, such as rawvideo, when it cannot be detected.", check_demuxer),
          size_option("video_size", input.video_size, "Give the size of raw input frames."),
          checked("pixel_format", input.pixel_format, "NAME", "Give the pixel format of raw input frames.",
                  check_pixel_format),
          checked("framerate", input.framerate, "RATE",
                  "Give the frame rate of raw input frames or of an image sequence. The default is 25.", check_rate),
          time_option("ss", input.start, "Start this far into the input."),
          time_option("t", input.duration, "Stop after this length of time, as -vf and -af count it."),
          time_option("input-ss", input.input_start,
                      "Start this far into the input, and count -ss from there. -ss does the same when it is typed "
                      "before the input."),
          time_option(
              "input-t", input.input_duration,
              "Read only this much of the input, whatever -vf and -af then make of it. -t does the same when it "
              "is typed before the input."),
          time_option("input-to", input.input_stop,
                      "Read the input only up to this time. -to does the same when it is typed before the input."),
          time_option("to", input.stop, "Stop at this time in the input."),
          integer_option("frames:v", input.max_frames, 0, INT_MAX,
                         "Stop after this many frames. 0 means that there is no limit."),
          integer_option("match", input.match, 0, 9999,
                         "Take only this match, counting from 1, or the whole input with 0. -ss and -t then count from "
                         "the start of the match. Put {match} in the output's name to get a file for each match."),
          text_option("vf", input.filters, "GRAPH",
                      "Run an FFmpeg filter graph, such as crop or yadif, before smashpost's own effects."),
          checked(
              "hwaccel", input.hwaccel, "NAME",
              "Decode the video on a GPU. This is none, auto, or one of FFmpeg's names, such as cuda, vaapi or "
              "d3d11va. If the GPU cannot do it, software does, after one warning.",
              [](const std::string& name, const std::string& value) { parse_choice(name, value, hwaccel_names()); }),
          map_option(input.maps),
          integer_option("input-start-number", input.start_number, 0, INT_MAX,
                         "Start an input image sequence at the picture with this number. -start_number does the same "
                         "when it is typed before the input."),
          flag_option("warm-up", input.warm_up,
                      "With -ss, -t or -match, also read the frames on either side of the range, so that effects such "
                      "as TAA give exactly what they would give in a run over the whole input."),
      });
}

void add_output_options(OptionTable& table, OutputOptions& output) {
  const auto check_crf = [](const std::string& name, const std::string& value) { parse_in_range(name, value, 0, 63); };
  table.add(
      "Output",
      {
          checked("f", output.format, "NAME",
                  "Name the format of the output, when its extension does not say. null discards the frames.",
                  check_muxer),
          checked("c:v", output.video_codec, "NAME",
                  "Choose the video encoder. The default is H.264, unless the output's format calls for another codec.",
                  check_encoder),
          checked("crf", output.crf, "N",
                  "Encode at this constant quality. Lower is better, and the default for x264 is 16.", check_crf),
          text_option("preset", output.preset, "NAME",
                      "Choose the encoder's speed preset. The default for x264 is veryfast."),
          checked("b:v", output.bit_rate, "RATE",
                  "Encode the video at this bit rate, instead of at a constant quality.", check_bit_rate),
          checked("pix_fmt", output.pixel_format, "NAME", "Choose the pixel format of the output.", check_pixel_format),
          checked("c:a", output.audio_codec, "NAME",
                  "Choose the audio encoder. By default the audio is copied unchanged.", check_encoder),
          flag_option("an", output.no_audio, "Leave the audio out."),
          text_option("af", output.audio_filters, "GRAPH",
                      "Run an FFmpeg filter graph, such as volume=0.5, on each audio track."),
          checked("max-bytes", output.max_bytes, "SIZE",
                  "Keep the output within this size, such as 10M, by lowering the quality if that is needed. A GIF "
                  "gets fewer frames and pixels instead.",
                  parse_amount),
          checked("tags", output.tags, "NAME",
                  "With drop, leave out the input's tags, chapters, cover art and attachments, which may say where and "
                  "by whom it was made. That is the default with -max-bytes, and keep is the default otherwise.",
                  [](const std::string& name, const std::string& value) {
                    if (value != "keep" && value != "drop")
                      throw UsageError("-{} {}: expected keep or drop", name, value);
                  }),
          integer_option("start_number", output.start_number, 0, 1'000'000'000,
                         "Give the first picture of an output image sequence this number."),
          integer_option("update", output.update, 0, 1,
                         "With 1, write one image under exactly the name that is given. It holds the last frame."),
          text_option("vaapi_device", output.vaapi_device, "PATH",
                      "Choose the GPU that a VAAPI encoder uses, such as /dev/dri/renderD129."),
          passed_option(output.passed),
      });
}

}  // namespace

void add_media_options(OptionTable& table, InputOptions& input, OutputOptions& output) {
  add_input_options(table, input);
  add_output_options(table, output);
}

}  // namespace smashpost::media
