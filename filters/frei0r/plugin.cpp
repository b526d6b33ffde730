// smashpost as a frei0r plugin, for an unpatched ffmpeg, Kdenlive or Shotcut.

#include <fmt/core.h>

#include <csignal>
#include <cstdio>
#include <cstring>

#include "base/text.h"
#include "frei0r/engine.h"
#include "frei0r/slices.h"
#include "platform/process.h"

namespace smashpost::filters {
namespace {

bool is_parameter(int index) { return index >= 0 && index < std::ssize(kParameters); }

/// frei0r has no way to report a failure. An editor carries on with the picture as it came. ffmpeg and melt would write
/// a whole ungraded file and exit 0, so they are stopped.
void report(const char* cause) {
  std::fprintf(stderr, "smashpost: %s\n", cause);
  std::fflush(stderr);
  const std::string host = platform::program_name();
  if (host == "ffmpeg") std::raise(SIGTERM);
  if (host.starts_with("melt") || host == "qmelt" || host == "mlt-melt") std::_Exit(1);
}

class Plugin {
 public:
  Plugin(int width, int height) : key_{default_values(), width, height} {}

  [[nodiscard]] const std::string& get(int index) const { return key_.values[index]; }

  /// Editors set every parameter again for each frame.
  void set(int index, std::string value) {
    if (value == key_.values[index]) return;
    key_.values[index] = std::move(value);
    changed_ = true;
  }

  void update(double time, const uint8_t* in, uint8_t* out) {
    slices_.join({in, out, size_t{4} * key_.width * key_.height}, time, [&](Rows rows) {
      try {
        if (std::exchange(changed_, false)) engine_ = Engine::find(key_, owner_, std::move(engine_));
        if (engine_) return process(rows, seconds(time));
      } catch (const std::exception& error) {
        engine_.reset();
        report(error.what());
      }
      std::memmove(rows.out, rows.in, rows.bytes);
    });
  }

 private:
  void process(Rows rows, double time) {
    const ptrdiff_t stride = ptrdiff_t{4} * key_.width;
    smashpost_frame input{
        "rgba", key_.width, static_cast<int>(rows.bytes / stride), {const_cast<uint8_t*>(rows.in)}, {stride}};
    input.time = time;
    smashpost_frame output = input;
    output.planes[0] = rows.out;
    engine_->process(input, output);
  }

  /// frei0r's times are seconds, but FFmpeg before 8 passes milliseconds. Only seconds step by less than 1.
  double seconds(double time) {
    const double step = time - std::exchange(last_time_, time).value_or(time);
    if (step > 0 && step < 0.999) milliseconds_ = false;
    return milliseconds_ ? time / 1000 : time;
  }

  Engine::Key key_;
  std::thread::id owner_ = std::this_thread::get_id();
  std::shared_ptr<Engine> engine_;  ///< Null after a failure, until a parameter changes.
  bool changed_ = true;
  Slices slices_{host_is_ffmpeg() ? 1U : 0U};
  bool milliseconds_ = host_is_ffmpeg();
  std::optional<double> last_time_;
};

}  // namespace
}  // namespace smashpost::filters

using namespace smashpost::filters;

int f0r_init() { return 1; }
void f0r_deinit() {}

void f0r_get_plugin_info(f0r_plugin_info_t* info) {
  *info = {.name = "smashpost",
           .author = "The smashpost project",
           .plugin_type = F0R_PLUGIN_TYPE_FILTER,
           .color_model = F0R_COLOR_MODEL_RGBA8888,
           .frei0r_version = FREI0R_MAJOR_VERSION,
           .major_version = SMASHPOST_VERSION_MAJOR,
           .minor_version = SMASHPOST_VERSION_MINOR,
           .num_params = kParameters.size(),
           .explanation = "Super Smash Bros. Ultimate's post-processing"};
}

void f0r_get_param_info(f0r_param_info_t* info, int param_index) {
  if (!is_parameter(param_index)) return;
  const auto [name, type, mlt_name] = kParameters[param_index];
  const smashpost_option_info* option = find_option(name);
  *info = {mlt_name != nullptr ? mlt_name : name, type,
           option != nullptr ? option->help : "Give more options here, such as -aa fxaa -contrast 1.1."};
}

f0r_instance_t f0r_construct(unsigned int width, unsigned int height) {
  try {
    return width > 0 && height > 0 ? new Plugin(static_cast<int>(width), static_cast<int>(height)) : nullptr;
  } catch (const std::bad_alloc&) {
    return nullptr;
  }
}

void f0r_destruct(f0r_instance_t instance) { delete static_cast<Plugin*>(instance); }

void f0r_get_param_value(f0r_instance_t instance, f0r_param_t param, int param_index) {
  if (!is_parameter(param_index)) return;
  const std::string& value = static_cast<Plugin*>(instance)->get(param_index);
  if (kParameters[param_index].type == F0R_PARAM_DOUBLE) {
    *static_cast<double*>(param) = smashpost::parse_number(value).value_or(0);
  } else {
    *static_cast<const char**>(param) = value.c_str();
  }
}

void f0r_set_param_value(f0r_instance_t instance, f0r_param_t param, int param_index) {
  if (!is_parameter(param_index)) return;
  Plugin& plugin = *static_cast<Plugin*>(instance);
  if (kParameters[param_index].type == F0R_PARAM_DOUBLE) {
    // A smooth keyframe curve overshoots its ends.
    plugin.set(param_index, fmt::format("{}", std::clamp(*static_cast<double*>(param), 0.0, 1.0)));
  } else if (const char* text = *static_cast<const char**>(param)) {
    plugin.set(param_index, text);
  }
}

void f0r_update(f0r_instance_t instance, double time, const uint32_t* inframe, uint32_t* outframe) {
  static_cast<Plugin*>(instance)->update(time, reinterpret_cast<const uint8_t*>(inframe),
                                         reinterpret_cast<uint8_t*>(outframe));
}
