#include "media/av.h"

#include <array>
#include <cstdio>

#include "base/error.h"
#include "base/text.h"

namespace smashpost::media {
namespace {

// FFmpeg has one log callback for the whole process.
Log ffmpeg_log;
thread_local std::string logged_error;

bool means_damage(int level, std::string_view line) {
  if (line.starts_with("EOI missing")) return true;  // A JPEG cut short is only a warning to FFmpeg.
  return level <= AV_LOG_ERROR && !line.starts_with("unable to decode APP fields");  // Odd metadata harms no pixel.
}

void receive(void* context, int level, const char* format, va_list arguments) {
  if (level > AV_LOG_INFO) return;
  std::array<char, 1024> buffer{};
  std::vsnprintf(buffer.data(), buffer.size(), format, arguments);
  const std::string line = replace_all(trim(buffer.data()), "\n", " ");
  ffmpeg_log.debug("ffmpeg: {}", line);
  if (!means_damage(level, line)) return;
  if (logged_error.empty()) logged_error = line;
  if (context != nullptr && *static_cast<const AVClass**>(context) == avcodec_get_class()) {
    if (void* flag = static_cast<AVCodecContext*>(context)->opaque) *static_cast<DamageFlag*>(flag) = true;
  }
}

}  // namespace

void capture_ffmpeg_log(const Log& log) {
  ffmpeg_log = log;
  av_log_set_callback(receive);
}

std::string take_logged_error() { return std::exchange(logged_error, ""); }

std::string describe_error(int code) {
  std::array<char, AV_ERROR_MAX_STRING_SIZE> words{};
  av_strerror(code, words.data(), words.size());
  const std::string reason = take_logged_error();
  return reason.empty() ? words.data() : fmt::format("{} ({})", words.data(), reason);
}

int check(int result, const std::string& context) {
  if (result < 0) throw Error("{}: {}", context, describe_error(result));
  return result;
}

}  // namespace smashpost::media
