#include "studio/player.h"

#include "jobs/previewer.h"
#include "studio/speaker.h"

namespace smashpost::studio {
namespace {

std::chrono::nanoseconds as_span(double seconds) { return std::chrono::nanoseconds(std::llround(seconds * 1e9)); }

}  // namespace

Player::Player(const Log& log, std::function<void()> changed)
    : changed_(std::move(changed)), projector_(std::make_unique<Projector>(log)), thread_([this] { work(); }) {}

Player::~Player() {
  wish([](Wishes& wishes) { wishes.quit = true; });
  thread_.join();
}

void Player::show(const Scene& scene) {
  wish([&](Wishes& wishes) { wishes.scene = scene; });
}

void Player::seek(double seconds) {
  wish([&](Wishes& wishes) {
    wishes.seek = seconds;
    wishes.steps = 0;
  });
}

void Player::step(int frames) {
  wish([&](Wishes& wishes) {
    wishes.steps += frames;
    wishes.play = false;
  });
}

void Player::play(bool playing) {
  wish([&](Wishes& wishes) { wishes.play = playing; });
}

Showing Player::showing() const {
  const std::lock_guard lock(mutex_);
  return showing_;
}

void Player::wish(const std::function<void(Wishes&)>& change) {
  const std::lock_guard lock(mutex_);
  change(wishes_);
  wished_.notify_one();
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
    const bool lacks_thumbnails = projector_->has_frame() && thumbnails_made_ < scene_.thumbnails.size();
    wished_.wait(lock, [&] { return wishes_.any() || speaker_ || lacks_thumbnails; });
    const Wishes wishes = std::exchange(wishes_, {});
    lock.unlock();
    if (wishes.quit) return;
    try {
      if (wishes.any()) {
        grant(wishes);
      } else if (speaker_) {
        play_next();
      } else {
        make_thumbnail();
      }
    } catch (const std::exception& error) {
      speaker_.reset();
      publish([&](Showing& showing) { showing.problem = error.what(); });
    }
  }
}

void Player::grant(const Wishes& wishes) {
  const bool new_input = wishes.scene && wishes.scene->input != scene_.input;
  const bool moves = new_input || wishes.seek || wishes.steps != 0;
  const bool plays = wishes.play.value_or(speaker_ && !new_input);
  if (moves || !plays) speaker_.reset();
  if (wishes.scene) {
    if (wishes.scene->thumbnails != scene_.thumbnails || wishes.scene->saves != scene_.saves) thumbnails_made_ = 0;
    scene_ = *wishes.scene;
    std::string problem;
    try {
      projector_->set_scene(scene_);
    } catch (const std::exception& error) {
      problem = error.what();
    }
    publish([&](Showing& showing) {
      if (!projector_->has_frame()) showing = {};
      showing.problem = problem;
    });
  }
  if (!projector_->has_frame()) return;
  if (moves || wishes.play) thumbnails_made_ = 0;
  if (wishes.seek) projector_->seek(*wishes.seek);
  move_by(wishes.steps);
  if (plays && !speaker_ && projector_->length() > 0) {
    if (wishes.play && projector_->time() + 2.5 / projector_->rate() > projector_->length()) projector_->seek(0);
    speaker_ = std::make_unique<Speaker>(scene_.input, projector_->timestamp());
    origin_ = Clock::now() - as_span(projector_->time());
  }
  render();
}

void Player::move_by(int frames) {
  if (frames < 0) projector_->seek(projector_->time() + (frames - 0.25) / projector_->rate());
  while (frames-- > 0) projector_->advance();
}

void Player::play_next() {
  speaker_->top_up();
  if (!projector_->advance()) {
    speaker_.reset();
    thumbnails_made_ = 0;
    return render();
  }
  const Clock::time_point due = origin_ + as_span(projector_->time());
  // A frame that is late is dropped from the view, unless the view would then stand still.
  const Clock::time_point now = Clock::now();
  if (now > due + as_span(0.05) && now < last_shown_ + as_span(0.25)) return;
  {
    std::unique_lock lock(mutex_);
    wished_.wait_until(lock, due, [&] { return wishes_.quit || wishes_.play || wishes_.seek; });
  }
  render();
}

void Player::render() {
  Picture picture = projector_->render(!speaker_ || scene_.compares);
  last_shown_ = Clock::now();
  publish([&](Showing& showing) { showing.picture = std::move(picture); });
}

void Player::make_thumbnail() {
  const Assignment& lut = scene_.thumbnails[thumbnails_made_++];
  try {
    const Pixels pixels = projector_->thumbnail(lut);
    publish([&](Showing& showing) { showing.thumbnails[lut.value] = pixels; });
  } catch (const Error&) {
    return;  // A LUT that is being saved keeps its last thumbnail, and gives its message when it is chosen.
  }
}

}  // namespace smashpost::studio
