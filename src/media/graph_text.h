#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

namespace smashpost::media {

/// What can be told of `-vf` or `-af` from its text, before there is a frame to set the graph up for. A text that
/// FFmpeg would refuse is no error here.
class GraphText {
 public:
  explicit GraphText(std::string text);

  /// Returns the files that it names, such as the LUT in `lut3d=look.cube`.
  [[nodiscard]] std::vector<std::string> files() const;
  /// Whether the name of one of its filters contains one of these parts. What follows a name does not count.
  [[nodiscard]] bool has_filter_like(std::initializer_list<std::string_view> parts) const;
  /// Whether one of its filters is given this option by name.
  [[nodiscard]] bool sets(std::string_view option) const;

 private:
  struct Filter {
    std::string name;
    std::vector<std::string> options;  ///< Each is a value, or a name and a value with `=` between them.
  };

  std::string text_;
  std::vector<Filter> filters_;
};

}  // namespace smashpost::media
