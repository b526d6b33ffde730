#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>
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
  /// Whether it loops or pads its input for ever, as `apad` does, with no trim after that to end it.
  [[nodiscard]] bool extends_for_ever() const;
  /// Whether it does that, or has an endless source such as `color`. A filter that also takes the input may end those.
  [[nodiscard]] bool may_not_end() const;
  /// Cuts it in two after its last endless filter or its last label. The second part is a plain row of filters, and may
  /// be empty.
  [[nodiscard]] std::pair<std::string, std::string> cut_after_endless() const;
  /// Returns it without the filters that only choose, repeat, reorder or retime frames, so that it gives each frame
  /// of the recording once and in order. A graph with labels loses only those that reorder, since its branches may need
  /// the others.
  [[nodiscard]] std::string without_edits() const;

 private:
  enum class Endless { kNo, kExtends, kSource };

  struct Filter {
    std::string name;
    std::vector<std::string> options;  ///< Each is a value, or a name and a value with `=` between them.
    size_t start = 0;                  ///< This is where its name starts in the text.
    size_t end = 0;                    ///< This is where its options end.
    bool has_labels = false;
    int chain = 0;  ///< This many semicolons come before it.
  };

  [[nodiscard]] std::string text_of(const Filter& filter) const {
    return text_.substr(filter.start, filter.end - filter.start);
  }
  /// Says how a filter would go on for ever, if no later trim ends it.
  [[nodiscard]] Endless endless_kind(const Filter& filter) const;

  std::string text_;
  std::vector<Filter> filters_;
};

}  // namespace smashpost::media
