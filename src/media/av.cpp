#include "media/av.h"

#include <array>
#include <cstdio>

#include "base/error.h"
#include "base/text.h"

namespace smashpost::media {
namespace {

// FFmpeg has one log callback for the whole process.
Log ffmpeg_log;
using Line = std::array<char, 1024>;
// Not a std::string: MinGW frees a thread's variables before it runs their destructors (GCC bug 80816).
thread_local Line logged_error{};

bool means_damage(int level, std::string_view line) {
  return level <= AV_LOG_ERROR && !line.starts_with("unable to decode APP fields");  // Odd metadata harms no pixel.
}

void receive(void* context, int level, const char* format, va_list arguments) {
  if (level > AV_LOG_INFO) return;
  Line buffer{};
  std::vsnprintf(buffer.data(), buffer.size(), format, arguments);
  const std::string line = replace_all(trim(buffer.data()), "\n", " ");
  ffmpeg_log.debug("ffmpeg: {}", line);
  const bool from_codec = context != nullptr && *static_cast<const AVClass**>(context) == avcodec_get_class();
  auto* flag = from_codec ? static_cast<DamageFlag*>(static_cast<AVCodecContext*>(context)->opaque) : nullptr;
  // A JPEG cut short is only a warning to FFmpeg.
  const bool cut_jpeg = line.starts_with("EOI missing") && flag != nullptr && !flag->jpeg_ends;
  if (!cut_jpeg && !means_damage(level, line) && !is_refused_option(line)) return;
  if (logged_error[0] == 0) line.copy(logged_error.data(), logged_error.size() - 1);
  if (flag != nullptr) flag->seen = true;
}

}  // namespace

bool is_refused_option(std::string_view line) {
  return line.starts_with("Error parsing option") || line.starts_with("Unknown option:") ||
         line.starts_with("Invalid value for ");
}

void capture_ffmpeg_log(const Log& log) {
  ffmpeg_log = log;
  av_log_set_callback(receive);
}

std::string take_logged_error() { return std::exchange(logged_error, {}).data(); }

std::string describe_error(int code) {
  std::array<char, AV_ERROR_MAX_STRING_SIZE> words{};
  av_strerror(code, words.data(), words.size());
  const std::string reason = take_logged_error();
  return reason.empty() ? words.data() : fmt::format("{} ({})", words.data(), reason);
}

std::string describe_open_error(int code) {
  const std::string cause = describe_error(code);
  return code == AVERROR(EAGAIN) ? "the system allows no more threads; lower -threads, or raise the limit on processes"
                                 : cause;
}

int check(int result, const std::string& context) {
  if (result < 0) throw Error("{}: {}", context, describe_error(result));
  return result;
}

}  // namespace smashpost::media
