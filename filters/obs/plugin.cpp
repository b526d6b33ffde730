// "Smash stage LUT", a video filter for OBS Studio.

#include <obs-module.h>

#include <optional>
#include <stdexcept>
#include <utility>

#include "obs/hotkeys.h"
#include "obs/properties.h"
#include "obs/renderer.h"

OBS_DECLARE_MODULE()

namespace smashpost::filters {
namespace {

constexpr const char* kName = "Smash stage LUT";

gs_color_space space_of(obs_source_t* filter) {
  constexpr std::array kSpaces{GS_CS_SRGB, GS_CS_SRGB_16F, GS_CS_709_EXTENDED};
  obs_source_t* target = obs_filter_get_target(filter);
  return target != nullptr ? obs_source_get_color_space(target, kSpaces.size(), kSpaces.data()) : GS_CS_SRGB;
}

/// OBS calls update(), tick() and render() on its graphics thread, and the rest on others.
class Filter {
 public:
  Filter(obs_data_t* settings, obs_source_t* source) : source_(source) { update(settings); }
  Filter(const Filter&) = delete;
  Filter& operator=(const Filter&) = delete;
  ~Filter() {
    obs_enter_graphics();
    renderer_.reset();
    obs_leave_graphics();
  }

  void update(obs_data_t* settings) {
    request_ = request_from(settings);
    fade_seconds_ = fade_from(settings);
    unedited_ = 0;
    ask();
  }

  void tick(float seconds) {
    hotkeys_.attach(source_);
    clock_ += seconds;
    faded_ += seconds;
    unedited_ += seconds;
    Baker::News news = baker_.take_news();
    if (news.stepped_to) {  // As a setting, it is shown and saved.
      fade_to_ = request_.options["lut"] = *news.stepped_to;
      obs_data_t* change = obs_data_create();
      obs_data_set_string(change, "lut", fade_to_.c_str());
      obs_source_update(source_, change);
      obs_data_release(change);
      obs_source_update_properties(source_);
    }
    if (news.look) waiting_ = std::move(news.look);
    if (news.problem) problem_ = *news.problem;
    ask();  // The source's size may have changed.
    show(space_of(source_) == GS_CS_709_EXTENDED ? "this source is HDR, so it is passed through as it is" : problem_);
    // OBS builds the properties anew, which takes the keyboard from a field that is being typed in.
    constexpr double kPause = 3;
    if (unedited_ > kPause && std::exchange(status_is_new_, false)) obs_source_update_properties(source_);
  }

  void render() {
    if (waiting_) upload(*std::exchange(waiting_, std::nullopt));
    const gs_color_space space = space_of(source_);
    if (!renderer_ || !renderer_->has_look() || space == GS_CS_709_EXTENDED)
      return obs_source_skip_video_filter(source_);
    renderer_->draw(source_, space, faded_ < fade_seconds_ ? static_cast<float>(faded_ / fade_seconds_) : 1, clock_);
  }

  obs_properties_t* properties() {
    const std::lock_guard lock(status_mutex_);
    return make_properties(status_);
  }

  void removed() { hotkeys_.detach(); }
  [[nodiscard]] obs_source_t* source() const { return source_; }

 private:
  void ask() {
    obs_source_t* target = obs_filter_get_target(source_);
    request_.width = target != nullptr ? static_cast<int>(obs_source_get_base_width(target)) : 0;
    request_.height = target != nullptr ? static_cast<int>(obs_source_get_base_height(target)) : 0;
    if (request_.width == 0 && request_.options.contains("hud")) return;  // Or the HUD would be graded for a moment.
    // A step may be on its way back from the baker, and must not be undone by asking for what has not changed.
    if (request_ != asked_) baker_.ask(asked_ = request_);
  }

  void upload(const Look& look) {
    try {
      if (!renderer_) renderer_.emplace();
    } catch (const std::runtime_error& error) {
      problem_ = error.what();
      return;
    }
    const bool fades = !fade_to_.empty() && std::exchange(fade_to_, "") == look.lut;
    renderer_->upload(look, fades);
    if (fades) faded_ = 0;
  }

  void show(const std::string& status) {
    {
      const std::lock_guard lock(status_mutex_);
      if (status == status_) return;
      status_ = status;
    }
    if (!status.empty()) blog(LOG_WARNING, "[smashpost: '%s'] %s", obs_source_get_name(source_), status.c_str());
    status_is_new_ = true;
  }

  obs_source_t* source_;
  Request request_;
  Request asked_;
  double fade_seconds_ = 0;
  double clock_ = 0;  ///< Seconds since the filter was made.
  double faded_ = 0;
  double unedited_ = 0;
  bool status_is_new_ = false;
  std::string fade_to_;
  std::string problem_;
  std::optional<Look> waiting_;
  std::optional<Renderer> renderer_;
  std::mutex status_mutex_;
  std::string status_;
  Baker baker_;
  Hotkeys hotkeys_{baker_};
};

/// No exception may reach OBS.
template <typename Work>
auto guarded(Work work) noexcept -> decltype(work()) {
  try {
    return work();
  } catch (const std::exception& error) {
    blog(LOG_ERROR, "[smashpost] %s", error.what());
    return decltype(work())();
  }
}

Filter& as_filter(void* data) { return *static_cast<Filter*>(data); }

obs_source_info source_info() {
  obs_source_info info{};
  info.id = "smashpost_filter";
  info.type = OBS_SOURCE_TYPE_FILTER;
  info.output_flags = OBS_SOURCE_VIDEO | OBS_SOURCE_SRGB;
  info.get_name = [](void*) { return kName; };
  info.create = [](obs_data_t* settings, obs_source_t* source) -> void* {
    return guarded([&] { return new Filter(settings, source); });
  };
  info.destroy = [](void* data) { delete static_cast<Filter*>(data); };
  info.get_defaults = [](obs_data_t* settings) { guarded([&] { set_defaults(settings); }); };
  info.get_properties = [](void* data) {
    return guarded([&] { return data != nullptr ? as_filter(data).properties() : make_properties(""); });
  };
  info.update = [](void* data, obs_data_t* settings) { guarded([&] { as_filter(data).update(settings); }); };
  info.video_tick = [](void* data, float seconds) { guarded([&] { as_filter(data).tick(seconds); }); };
  info.video_render = [](void* data, gs_effect_t*) { guarded([&] { as_filter(data).render(); }); };
  info.filter_remove = [](void* data, obs_source_t*) {
    if (data != nullptr) as_filter(data).removed();
  };
  info.video_get_color_space = [](void* data, size_t, const gs_color_space*) {
    return space_of(as_filter(data).source());
  };
  return info;
}

}  // namespace
}  // namespace smashpost::filters

const char* obs_module_name() { return "smashpost"; }
const char* obs_module_description() { return "Shows a Super Smash Bros. Ultimate stage LUT as the console would"; }

bool obs_module_load() {
  const obs_source_info info = smashpost::filters::source_info();
  obs_register_source(&info);
  return true;
}
