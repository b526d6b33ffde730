#include "media/av.h"
#include "platform/memory.h"
#include "platform/process.h"
#include "studio/actions.h"
#include "studio/input.h"
#include "studio/layout.h"
#include "studio/opening.h"

namespace smashpost::studio {
namespace {

constexpr const char* kStudioUsage = R"(smashpost-studio [FILE...]

Opens a window that shows recordings and screenshots with your LUTs. Each FILE may be a recording, a screenshot, a LUT,
a folder, a config file or a timeline. The menus list every key.
)";

/// Waits for events, and draws only when one has come, so that an idle window costs nothing.
class EventLoop {
 public:
  EventLoop(Window& window, Session& session) : window_(window), session_(session) {}

  void run() {
    int frames_owed = kSettlingFrames;
    while (!session_.is_over) {
      const bool is_urgent = take_events(frames_owed > 0 ? 0 : 200, frames_owed);
      if (!session_.update() && frames_owed == 0) continue;
      // During play, the next picture is soon enough for what is left to settle.
      frames_owed = session_.showing.playing && !is_urgent ? 0 : std::max(frames_owed - 1, 0);
      window_.begin_frame();
      layout_.draw(session_, window_);
      window_.end_frame();
      count_frame();
      session_.update();
    }
  }

 private:
  /// ImGui needs a few frames to settle after an input, as when a menu opens.
  static constexpr int kSettlingFrames = 3;

  /// ImGui sees only the state that each frame finds, so a click or a key ends a frame's events, and a click waits
  /// until the move before it has been drawn. It returns whether more may be waiting.
  bool take_events(int milliseconds, int& frames_owed) {
    SDL_Event event;
    bool has_moved = false;
    bool got = held_back_.has_value() || SDL_WaitEventTimeout(&event, milliseconds) != 0;
    if (held_back_) event = *std::exchange(held_back_, std::nullopt);
    for (; got; got = SDL_PollEvent(&event) != 0) {
      frames_owed = std::max(frames_owed, event.type == SDL_USEREVENT ? 1 : kSettlingFrames);
      if (has_moved && (event.type == SDL_MOUSEBUTTONDOWN || event.type == SDL_MOUSEBUTTONUP)) held_back_ = event;
      if (held_back_ || take(event)) return true;
      has_moved |= event.type == SDL_MOUSEMOTION;
    }
    return false;
  }

  bool take(const SDL_Event& event) {
    if (event.type == SDL_QUIT) ask_to_close(session_);
    if (event.type == SDL_KEYDOWN || event.type == SDL_KEYUP) press_key(session_, event.key);
    if (event.type == SDL_DROPFILE) {
      dropped_.emplace_back(event.drop.file);
      SDL_free(event.drop.file);
    }
    if (event.type == SDL_DROPCOMPLETE && !dropped_.empty()) open_files(session_, std::exchange(dropped_, {}));
    return pass_to_imgui(event);
  }

  /// With SMASHPOST_STUDIO_STATS set, each spell of play ends with a line on stderr, which the benchmark reads.
  void count_frame() {
    if (session_.showing.playing) {
      const double time = session_.showing.picture.time;
      if (times_.empty() || times_.back() != time) times_.push_back(time);
    } else if (!times_.empty()) {
      if (SDL_getenv("SMASHPOST_STUDIO_STATS") != nullptr) {
        platform::write_to_stderr(fmt::format("showed {} of {:.0f} frames\n", times_.size(),
                                              (times_.back() - times_.front()) * session_.showing.picture.rate + 1));
      }
      times_.clear();
    }
  }

  Window& window_;
  Session& session_;
  Layout layout_;
  std::vector<std::string> dropped_;
  std::optional<SDL_Event> held_back_;
  std::vector<double> times_;
};

int run_studio(const std::vector<std::string>& files) {
  if (files.size() == 1 && (files[0] == "-help" || files[0] == "--help" || files[0] == "-h")) {
    fmt::print("{}", kStudioUsage);
    return 0;
  }
  try {
    Window window;
    Session session(Window::wake);
    open_files(session, files);
    EventLoop(window, session).run();
    return 0;
  } catch (const std::exception& error) {
    platform::write_to_stderr(fmt::format("smashpost-studio: {}\n", error.what()));
    return 1;
  }
}

}  // namespace
}  // namespace smashpost::studio

int main(int argc, char** argv) {
  using namespace smashpost;
  platform::keep_freed_blocks(32 << 20);
  media::capture_ffmpeg_log(Log());
  return studio::run_studio(platform::start_program(argc, argv));
}
