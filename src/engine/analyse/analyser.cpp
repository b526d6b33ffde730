#include "engine/analyse/analyser.h"

#include <atomic>
#include <cassert>

#include "base/limits.h"

namespace smashpost {

void Analyser::send(SharedFrame frame) {
  if (!frame) return end_stream();
  if (!context_.retiming().makes_frames()) return pass_on(std::move(frame), Frame::Link::kApart);

  if (last_time_ && frame->source_time <= *last_time_) end_stream();
  const bool is_first = !last_time_;
  const bool alike = !is_first && frame->picture.format == last_format_;
  last_time_ = frame->source_time;
  last_format_ = frame->picture.format;
  const bool would_pause = paused_ || std::ssize(repeats_) == motion::kMostRepeats;
  const bool same_picture = repeat_finder_.repeats(frame->picture, would_pause || !alike);
  paused_ = same_picture && alike && would_pause;
  if (same_picture && alike) {
    repeats_.push_back(std::move(frame));
    if (paused_) pass_on_repeats(Frame::Link::kApart);
    return;
  }
  pass_on_repeats(Frame::Link::kRepeats);
  pass_on(std::move(frame), alike ? Frame::Link::kFollows : is_first ? Frame::Link::kFirst : Frame::Link::kApart);
}

void Analyser::end_stream() {
  pass_on_repeats(Frame::Link::kApart);
  paused_ = false;
  last_time_.reset();
}

void Analyser::pass_on(SharedFrame frame, Frame::Link link) {
  // A back end may still hold the frames of an earlier stream under their serial numbers, so none is used twice.
  static std::atomic<int64_t> count = 0;
  frame->serial = count++;
  frame->link = link;
  ready_.push_back(std::move(frame));
}

void Analyser::pass_on_repeats(Frame::Link link) {
  for (SharedFrame& repeat : std::exchange(repeats_, {})) pass_on(std::move(repeat), link);
}

SharedFrame Analyser::receive() {
  if (ready_.empty()) return nullptr;
  SharedFrame frame = std::move(ready_.front());
  ready_.pop_front();
  return frame;
}

void Analyser::flush() {
  end_stream();
  ready_.clear();
  window_.clear();
  screen_.forget();
}

void Analyser::change(const Settings& earlier) {
  const Settings& settings = context_.settings();
  if (settings.of<MotionSettings>() != earlier.of<MotionSettings>()) window_.cut();
  if (!context_.retiming().makes_frames()) end_stream();
  if (settings.threads != earlier.threads) pair_.reset();
  window_.set_executor(context_.executor);
  screen_.change(context_.planner->screen(), context_.executor);
}

screen::View Analyser::look(const Frame& frame, const Format& output, screen::Search search) {
  FrameView picture = frame.picture;
  check_frame_size(picture.format.size.width, picture.format.size.height);
  picture.format = context_.planner->as_read(picture.format);
  return screen_.look(picture, frame.source_time - frame.retimed_by, output, search);
}

const screen::View& Analyser::view_of(Frame& frame, const Format& output) {
  if (!frame.view) frame.view = look(frame, output, context_.planner->search_in(frame.picture.format));
  return *frame.view;
}

const SharedMask& Analyser::unmoved_in(Frame& frame, const Format& output) {
  if (frame.unmoved) return *frame.unmoved;
  const Planner& planner = *context_.planner;
  const Format& format = frame.picture.format;
  screen::View view = view_of(frame, output);
  const bool not_sought_yet = !planner.screen()->settings.hud.given && !planner.finds_game(format);
  if (not_sought_yet && planner.is_gameplay(format)) view = look(frame, format, screen::Search::kGame);
  // Menus and whatever lies round the game move too, and would stutter if they were kept.
  if (!view.hud || view.game.size == format.size) return frame.unmoved.emplace(view.hud);
  Mask whole(format.size);
  add_patch(whole, view.hud->pixels(), view.game.x, view.game.y);
  return frame.unmoved.emplace(std::make_shared<const HudMask>(std::move(whole)));
}

motion::Pair& Analyser::flow_between(Frame& first, Frame& second) {
  assert(second.link == Frame::Link::kFollows && first.unmoved && second.unmoved);
  for (Frame* frame : {&first, &second}) {
    if (frame->thumbnail) continue;
    const SharedMask hud = frame->unmoved.value_or(nullptr);
    frame->thumbnail = motion::thumbnail_of(frame->picture, hud ? &hud->pixels() : nullptr,
                                            context_.settings().of<MotionSettings>().quality);
  }
  if (!pair_) pair_.emplace(context_.executor);
  pair_->compare(first.thumbnail, second.thumbnail);
  return *pair_;
}

bool Analyser::is_cut_between(Frame& first, Frame& second) {
  if (!second.is_cut) second.is_cut = flow_between(first, second).is_cut();
  return *second.is_cut;
}

}  // namespace smashpost
