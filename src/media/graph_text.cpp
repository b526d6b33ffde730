#include "media/graph_text.h"

extern "C" {
#include <libavfilter/avfilter.h>
#include <libavutil/avstring.h>
#include <libavutil/opt.h>
}

#include <algorithm>
#include <array>
#include <cstring>

#include "base/file.h"
#include "media/av.h"

namespace smashpost::media {
namespace {

/// Reads as far as any of `marks`, and takes one level of FFmpeg's quoting off what it returns.
std::string take_token(const char*& rest, const char* marks) {
  const std::unique_ptr<char, void (*)(void*)> token(allocated(av_get_token(&rest, marks)), av_free);
  return token.get();
}

/// Passes over labels such as `[in]`, and returns whether there were any.
bool skip_labels(const char*& rest) {
  constexpr const char* kSpaces = " \n\t\r";
  bool found = false;
  for (rest += std::strspn(rest, kSpaces); *rest == '['; rest += std::strspn(rest, kSpaces)) {
    rest += std::strcspn(rest, "]");
    if (*rest != 0) ++rest;
    found = true;
  }
  return found;
}

std::vector<std::string> options_in(const std::string& arguments) {
  std::vector<std::string> options;
  for (const char* rest = arguments.c_str(); *rest != 0; rest += *rest != 0 ? 1 : 0)
    options.push_back(take_token(rest, ":"));
  return options;
}

/// One filter as FFmpeg sets it up, so that its options can be read however they were typed.
class LoneFilter {
 public:
  explicit LoneFilter(const std::string& text) {
    AVFilterInOut* inputs = nullptr;
    AVFilterInOut* outputs = nullptr;
    if (avfilter_graph_parse2(graph_.get(), text.c_str(), &inputs, &outputs) >= 0) filter_ = graph_->filters[0];
    avfilter_inout_free(&inputs);
    avfilter_inout_free(&outputs);
  }

  /// Returns 0 if the filter has no such option.
  [[nodiscard]] int64_t number(const char* option) const {
    int64_t value = 0;
    if (filter_ != nullptr) av_opt_get_int(filter_, option, AV_OPT_SEARCH_CHILDREN, &value);
    return value;
  }

  [[nodiscard]] bool changes_any(std::initializer_list<const char*> options) const {
    return filter_ != nullptr && std::ranges::any_of(options, [&](const char* option) {
             return av_opt_is_set_to_default_by_name(filter_->priv, option, 0) == 0;
           });
  }

 private:
  Handle<AVFilterGraph, avfilter_graph_free> graph_{allocated(avfilter_graph_alloc())};
  AVFilterContext* filter_ = nullptr;
};

bool is_source(const std::string& name) {
  const AVFilter* filter = avfilter_get_by_name(name.c_str());
  return filter != nullptr && avfilter_filter_pad_count(filter, 0) == 0 &&
         (filter->flags & AVFILTER_FLAG_DYNAMIC_INPUTS) == 0;
}

}  // namespace

GraphText::GraphText(std::string text) : text_(std::move(text)) {
  int chain = 0;
  for (const char* rest = text_.c_str(); *rest != 0; rest += *rest != 0 ? 1 : 0) {
    Filter& filter = filters_.emplace_back();
    filter.has_labels = skip_labels(rest);
    filter.start = rest - text_.c_str();
    const std::string name = take_token(rest, "=,;[");
    filter.name = name.substr(0, name.find('@'));
    if (*rest == '=') filter.options = options_in(take_token(++rest, "[],;"));
    filter.end = rest - text_.c_str();
    if (skip_labels(rest)) filter.has_labels = true;
    filter.chain = chain;
    if (*rest == ';') ++chain;
  }
}

std::vector<std::string> GraphText::files() const {
  std::vector<std::string> files;
  for (const Filter& filter : filters_) {
    for (const std::string& option : filter.options) {
      const std::string value = option.substr(option.find('=') + 1);
      if (is_file(option) || is_file(value)) files.push_back(is_file(option) ? option : value);
    }
  }
  return files;
}

bool GraphText::has_filter_like(std::initializer_list<std::string_view> parts) const {
  return std::ranges::any_of(filters_, [&](const Filter& filter) {
    return std::ranges::any_of(parts,
                               [&](std::string_view part) { return filter.name.find(part) != std::string::npos; });
  });
}

bool GraphText::sets(std::string_view option) const {
  const auto is_it = [&](const std::string& given) { return given.starts_with(std::string(option) + "="); };
  return std::ranges::any_of(filters_,
                             [&](const Filter& filter) { return std::ranges::any_of(filter.options, is_it); });
}

GraphText::Endless GraphText::endless_kind(const Filter& filter) const {
  const auto lone = [&](const Filter& one) { return LoneFilter(text_of(one)); };
  const std::string& name = filter.name;
  bool is_endless = false;
  if (name == "loop" || name == "aloop" || name == "tpad") {
    is_endless = lone(filter).number(name == "tpad" ? "stop" : "loop") < 0;
  } else if (name == "apad") {
    is_endless = !lone(filter).changes_any({"pad_len", "whole_len", "pad_dur", "whole_dur"});
  } else if (name == "movie" || name == "amovie") {
    is_endless = std::ranges::count(filter.options, "loop=0") > 0;  // Setting this one up would open its file.
  } else if (is_source(name)) {
    is_endless = lone(filter).number("duration") <= 0;
  }
  const auto ends_it = [&](const Filter& later) {
    return (later.name == "trim" || later.name == "atrim") && later.start > filter.start &&
           (later.chain == filter.chain || later.chain == filters_.back().chain) &&
           lone(later).changes_any({"end", "end_pts", "end_frame", "end_sample", "duration"});
  };
  if (!is_endless || std::ranges::any_of(filters_, ends_it)) return Endless::kNo;
  return is_source(name) ? Endless::kSource : Endless::kExtends;
}

bool GraphText::extends_for_ever() const {
  return std::ranges::any_of(filters_, [&](const Filter& filter) { return endless_kind(filter) == Endless::kExtends; });
}

bool GraphText::may_not_end() const {
  return std::ranges::any_of(filters_, [&](const Filter& filter) { return endless_kind(filter) != Endless::kNo; });
}

std::pair<std::string, std::string> GraphText::cut_after_endless() const {
  size_t first = filters_.size();
  while (first > 1 && !filters_[first - 1].has_labels && filters_[first - 1].chain == filters_[first - 2].chain &&
         endless_kind(filters_[first - 1]) == Endless::kNo)
    --first;
  if (first == filters_.size()) return {text_, ""};
  return {text_.substr(0, text_.rfind(',', filters_[first].start)), text_.substr(filters_[first].start)};
}

std::string GraphText::without_edits() const {
  constexpr std::array kReorderings{"reverse", "shuffleframes", "random"};
  constexpr std::array kOthers{"loop", "tpad", "trim", "select", "setpts"};
  const bool is_one_row =
      std::ranges::none_of(filters_, [](const Filter& filter) { return filter.has_labels || filter.chain > 0; });
  std::string text;
  size_t copied = 0;
  bool keeps_any = false;
  for (const Filter& filter : filters_) {
    const auto is_in = [&](const auto& names) { return std::ranges::count(names, filter.name) > 0; };
    if (is_in(kReorderings) || (is_one_row && is_in(kOthers))) {
      text += text_.substr(copied, filter.start - copied) + "null";
      copied = filter.end;
    } else {
      keeps_any = true;
    }
  }
  return keeps_any ? text + text_.substr(copied) : "";
}

}  // namespace smashpost::media
