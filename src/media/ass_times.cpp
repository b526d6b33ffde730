#include "media/ass_times.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <string>
#include <vector>

#include <climits>
#include "base/text.h"

namespace smashpost::media {
namespace {

class TagRetimer {
 public:
  TagRetimer(double cut, double speed) : cut_(cut), speed_(speed) {}

  std::string line(std::string_view text) {
    std::string result;
    bool in_braces = false;
    while (!text.empty()) {
      const size_t length = std::min(text.find_first_of("{}\\", 1), text.size());
      if (text[0] == '{' || text[0] == '}') in_braces = text[0] == '{';
      const std::string piece(text.substr(0, length));
      result += in_braces && piece[0] == '\\' ? tag(piece) : piece;
      text.remove_prefix(length);
    }
    return result;
  }

 private:
  [[nodiscard]] long moment(double time) const { return std::lround((time - cut_) / speed_); }

  /// `text` reaches from a backslash to the next, so of `\t(0,500,\blur2)` it holds `\t(0,500,`.
  std::string tag(const std::string& text) {
    const size_t name_end = std::min(text.find_first_not_of("abcdefghijklmnopqrstuvwxyzK", 1), text.size());
    const std::string name = text.substr(1, name_end - 1);
    if (name == "k" || name == "K" || name == "kf" || name == "ko" || name == "kt") {
      const std::optional<double> hundredths = parse_number(trim(text.substr(name_end)));
      return hundredths ? fmt::format("\\{}{}", name, syllable(10 * *hundredths, name == "kt")) : text;
    }
    const size_t open = text.find('(');
    if (open == std::string::npos) return text;
    const size_t close = std::min(text.find(')'), text.size());
    std::vector<std::string> values = split(text.substr(open + 1, close - open - 1), ',');
    const auto number = [&](size_t index) { return parse_number(trim(values[index])).value_or(0); };
    const auto move = [&](size_t first, size_t end) {
      if (number(end - 1) == 0) return;  // An end of 0 stands for the end of the line.
      // One that is over by now must not end at 0, for that reason.
      for (size_t i = first; i < end; ++i)
        values[i] = std::to_string(std::max(moment(number(i)), i + 1 == end ? 1 : LONG_MIN));
    };
    const bool fades = name == "fad" || name == "fade";
    if (name == "move" && values.size() == 6) move(4, 6);
    if (name == "t" && values.size() >= 3) move(0, 2);
    if (fades && values.size() == 7) move(3, 7);
    if (fades && values.size() == 2)
      values = {std::to_string(std::max(moment(number(0)), 0L)), std::to_string(std::lround(number(1) / speed_))};
    return text.substr(0, open + 1) + join(values, ",") + text.substr(close);
  }

  /// Returns a syllable's length in hundredths of a second. Its ends are rounded, so that no error adds up.
  long syllable(double length, bool is_start) {
    const auto hundredths = [&] { return std::lround(std::max(sung_ - cut_, 0.0) / speed_ / 10); };
    const long start = is_start ? 0 : hundredths();
    sung_ = is_start ? length : sung_ + length;
    return hundredths() - start;
  }

  double cut_;
  double speed_;
  double sung_ = 0;
};

}  // namespace

void retime_tags(AVPacket& packet, AVCodecID codec, double cut, double speed) {
  if (codec != AV_CODEC_ID_ASS || (cut == 0 && speed == 1)) return;
  const std::string text =
      TagRetimer(cut, speed).line({reinterpret_cast<const char*>(packet.data), static_cast<size_t>(packet.size)});
  const PacketPtr retimed = new_packet();
  check(av_new_packet(retimed.get(), static_cast<int>(text.size())), "subtitle");
  std::memcpy(retimed->data, text.data(), text.size());
  av_packet_copy_props(retimed.get(), &packet);
  av_packet_unref(&packet);
  av_packet_move_ref(&packet, retimed.get());
}

}  // namespace smashpost::media
