#include "time/edit_list.h"

namespace smashpost {
namespace {

Duration scaled(Duration length, double factor) {
  return factor == 1 ? length : duration_of(seconds_of(length) * factor);
}

}  // namespace

EditList::EditList(std::vector<Span> spans) : spans_(std::move(spans)) {
  assert(!spans_.empty());
  assert(std::ranges::adjacent_find(spans_, [](const Span& a, const Span& b) { return a.until > b.start(); }) ==
         spans_.end());
}

OutputTime EditList::output_time(SourceTime time) const {
  OutputTime start;
  auto span = spans_.begin();
  for (; span + 1 != spans_.end() && time >= span->until; ++span) {
    start += scaled(span->until - span->start(), 1 / span->speed);
    time = std::max(time, span[1].start());
  }
  return start + scaled(time - span->start(), 1 / span->speed);
}

SourceTime EditList::source_time(OutputTime time) const {
  auto span = spans_.begin();
  while (span + 1 != spans_.end() && time >= output_time(span[1].start())) ++span;
  return span->start() + scaled(time - output_time(span->start()), span->speed);
}

EditList EditList::part(OutputTime from, OutputTime until) const {
  EditList smaller = *this;
  smaller.part_start_ = std::max(part_start_, from);
  smaller.part_end_ = std::min(part_end_, until);
  return smaller;
}

}  // namespace smashpost
