#include "engine/engine.h"

#include <cassert>
#include "effects/hdr_input/hdr_input.h"
#include "effects/hdr_input/sdr_white.h"

namespace smashpost {

using effects::hdr_input::HdrSettings;

Engine::Engine(const Settings& settings, const Log& log, std::shared_ptr<vulkan::SharedDevice> device,
               std::shared_ptr<FileCache> files)
    : files_(std::move(files)), context_([&] {
        const Log once = log.without_repeats();
        return StageContext{once, device ? std::move(device) : std::make_shared<vulkan::SharedDevice>(log),
                            Executor(settings.threads), std::make_shared<const Planner>(settings, once, files_)};
      }()) {}

void Engine::send(const SharedFrame& frame) {
  if (frame && wants_sdr_white(frame->picture.format)) {
    effects::hdr_input::SdrWhiteFinder finder;
    finder.add(frame->picture);
    set_sdr_white(finder.white());
  }
  const Executor::Scope scope(context_.executor);
  if (frame && frame->result) {
    pass_end_to_renderer();
    return renderer_.send(frame);
  }
  analyser_.send(frame);
  pass_to_editor();
  ending_ = !frame;
  if (ending_) editor_.send(nullptr);
}

SharedFrame Engine::receive(Urgency urgency, const Output& output) {
  const Executor::Scope scope(context_.executor);
  while (!output.stop.stop_requested()) {
    if (SharedFrame finished = renderer_.receive(urgency)) return finished;
    const SharedFrame edited = editor_.receive(output.format, urgency);
    if (!edited) {
      pass_end_to_renderer();
      return renderer_.receive(urgency);
    }
    edited->result = output.surface_for(*edited);
    if (edited->result) renderer_.send(edited);
  }
  return nullptr;
}

void Engine::pass_to_editor() {
  while (SharedFrame analysed = analyser_.receive()) editor_.send(std::move(analysed));
}

void Engine::pass_end_to_renderer() {
  if (ending_) renderer_.send(nullptr);
  ending_ = false;
}

void Engine::flush() {
  renderer_.flush();
  editor_.flush();
  analyser_.flush();
  ending_ = false;
}

void Engine::render_now(Frame frame, const FrameView& result) {
  assert(!holds_frames());
  frame.result = result;
  try {
    send(std::make_shared<Frame>(std::move(frame)));
    receive(Urgency::kNow);
  } catch (...) {
    flush();  // The caller's pixels are about to go.
    throw;
  }
}

screen::View Engine::view_of(Frame frame, const Format& output) {
  const Executor::Scope scope(context_.executor);
  return analyser_.view_of(frame, output);
}

bool Engine::wants_sdr_white(const Format& input) const {
  return input.hdr != Hdr::kNone && !sdr_white_is_set_ && context_.settings().of<HdrSettings>().is_automatic();
}

void Engine::set_sdr_white(std::optional<float> nits) {
  sdr_white_is_set_ = true;
  if (nits == sdr_white_) return;
  sdr_white_ = nits;
  change(context_.settings());
}

void Engine::change(Settings settings) {
  settings.of<HdrSettings>().sdr_white = sdr_white_;
  auto planner = std::make_shared<const Planner>(settings, context_.log, files_);
  renderer_.check(*planner);
  const std::shared_ptr<const Planner> earlier = std::exchange(context_.planner, std::move(planner));
  if (settings.threads != earlier->settings().threads) context_.executor = Executor(settings.threads);
  context_.chooser->renew_allowance();
  renderer_.change();
  editor_.change(earlier->settings());
  analyser_.change(earlier->settings());
  pass_to_editor();
}

}  // namespace smashpost
