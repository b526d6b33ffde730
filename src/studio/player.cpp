#include "studio/player.h"

#include "studio/speaker.h"

namespace smashpost::studio {
namespace {

std::chrono::nanoseconds as_span(double seconds) { return std::chrono::nanoseconds(std::llround(seconds * 1e9)); }

}  // namespace

Player::Player(const Log& log, std::function<void()> changed)
    : changed_(std::move(changed)), previewer_(log), thread_([this] { work(); }) {}

Player::~Player() {
  command([](Commands& commands) { commands.quit = true; });
  thread_.join();
}

void Player::show(const PreviewRequest& scene) {
  command([&](Commands& commands) { commands.scene = scene; });
}

void Player::seek(double seconds) {
  command([&](Commands& commands) {
    commands.seek = seconds;
    commands.steps = 0;
    showing_.sought = seconds;
  });
}

void Player::step(int frames) {
  command([&](Commands& commands) {
    commands.steps += frames;
    commands.play = false;
  });
}

void Player::play(bool playing) {
  command([&](Commands& commands) { commands.play = playing; });
}

Showing Player::showing() const {
  const std::lock_guard lock(mutex_);
  return showing_;
}

void Player::command(const std::function<void(Commands&)>& change) {
  const std::lock_guard lock(mutex_);
  change(commands_);
  commanded_.notify_one();
}

void Player::publish(const std::function<void(Showing&)>& change) {
  {
    const std::lock_guard lock(mutex_);
    change(showing_);
    showing_.playing = speaker_ != nullptr;
  }
  changed_();
}

void Player::work() {
  while (true) {
    std::unique_lock lock(mutex_);
    const bool lacks_thumbnails = previewer_.has_frame() && thumbnails_made_ < scene_.thumbnails.size();
    commanded_.wait(lock, [&] { return commands_.any() || speaker_ || lacks_thumbnails; });
    const Commands commands = std::exchange(commands_, {});
    lock.unlock();
    if (commands.quit) return;
    try {
      if (commands.any()) {
        carry_out(commands);
      } else if (speaker_) {
        play_next();
      } else {
        make_thumbnail();
      }
    } catch (const std::exception& error) {
      speaker_.reset();
      publish([&](Showing& showing) { showing.problem = error.what(); });
    }
    if (!commands.seek) continue;
    publish([&](Showing& showing) { showing.sought = commands_.seek; });
  }
}

void Player::carry_out(const Commands& commands) {
  const bool new_input = commands.scene && commands.scene->input != scene_.input;
  const bool moves = new_input || commands.seek || commands.steps != 0;
  const bool plays = commands.play.value_or(speaker_ && !new_input);
  if (moves || !plays) speaker_.reset();
  if (commands.scene) {
    if (commands.scene->thumbnails != scene_.thumbnails || commands.scene->saves != scene_.saves) thumbnails_made_ = 0;
    scene_ = *commands.scene;
    std::string problem;
    try {
      previewer_.set_request(scene_);
    } catch (const std::exception& error) {
      problem = error.what();
    }
    publish([&](Showing& showing) {
      if (!previewer_.has_frame()) showing = {};
      showing.problem = problem;
    });
  }
  if (!previewer_.has_frame()) return;
  if (moves || commands.play) thumbnails_made_ = 0;
  if (commands.seek) previewer_.seek(*commands.seek);
  move_by(commands.steps);
  if (plays && !speaker_ && previewer_.length() > 0) {
    if (commands.play && previewer_.time() + 2.5 / previewer_.rate() > previewer_.length()) previewer_.seek(0);
    speaker_ = std::make_unique<Speaker>(previewer_.open_sound());
    origin_ = Clock::now() - as_span(previewer_.time());
  }
  render();
}

void Player::move_by(int frames) {
  if (frames < 0) previewer_.seek(previewer_.time() + (frames - 0.25) / previewer_.rate());
  while (frames-- > 0) previewer_.advance();
}

void Player::play_next() {
  speaker_->top_up();
  if (!previewer_.advance()) {
    speaker_.reset();
    thumbnails_made_ = 0;
    return render();
  }
  const Clock::time_point due = origin_ + as_span(previewer_.time());
  // A frame that is late is dropped from the view, unless the view would then stand still.
  const Clock::time_point now = Clock::now();
  if (now > due + as_span(0.05) && now < last_shown_ + as_span(0.25)) return;
  {
    std::unique_lock lock(mutex_);
    commanded_.wait_until(lock, due, [&] { return commands_.quit || commands_.play || commands_.seek; });
  }
  render();
}

void Player::render() {
  Preview picture = previewer_.render(!speaker_ || scene_.compares);
  last_shown_ = Clock::now();
  publish([&](Showing& showing) { showing.picture = std::move(picture); });
}

void Player::make_thumbnail() {
  const Assignment& lut = scene_.thumbnails[thumbnails_made_++];
  try {
    const PreviewPixels pixels = previewer_.thumbnail(lut);
    publish([&](Showing& showing) { showing.thumbnails[lut.value] = pixels; });
  } catch (const Error&) {
    return;  // A LUT that is being saved keeps its last thumbnail, and gives its message when it is chosen.
  }
}

}  // namespace smashpost::studio
