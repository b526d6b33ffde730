#include <smashpost.h>

#include <deque>

#include "base/limits.h"
#include "config/table.h"
#include "effects/game_bloom/game_bloom.h"
#include "engine/bake.h"
#include "engine/session.h"
#include "options/option_string.h"

struct smashpost_context {
  smashpost_log_callback callback = nullptr;
  void* opaque = nullptr;
  std::string error;
  smashpost::Session session{smashpost::Log([this](smashpost::Level level, const std::string& line) {
    if (callback != nullptr) callback(opaque, static_cast<int>(level), line.c_str());
  })};
};

namespace {

using namespace smashpost;

int fail(smashpost_context& instance, int status, const char* message) noexcept {
  try {
    instance.error = message;
  } catch (const std::bad_alloc&) {
    instance.error.clear();
  }
  return status;
}

/// No exception leaves the library.
template <typename Work>
int guarded(smashpost_context* instance, Work work) noexcept {
  if (instance == nullptr) return SMASHPOST_ERROR;
  try {
    if (instance->session.is_stranded())
      throw Error("this instance was using a GPU or holding frames at fork(), so the child must make a new one");
    work(instance->session);
    return SMASHPOST_OK;
  } catch (const UsageError& error) {
    return fail(*instance, SMASHPOST_BAD_OPTION, error.what());
  } catch (const std::bad_alloc&) {
    return fail(*instance, SMASHPOST_NO_MEMORY, "out of memory");
  } catch (const std::exception& error) {
    return fail(*instance, SMASHPOST_ERROR, error.what());
  } catch (...) {
    return fail(*instance, SMASHPOST_ERROR, "unknown failure");
  }
}

/// Returns 1 or 0 for a question about the options, or a failure.
int answer(smashpost_context* instance, bool (*question)(const Planner&)) noexcept {
  bool yes = false;
  const int status = guarded(instance, [&](Session& session) { yes = question(session.engine().planner()); });
  return status == SMASHPOST_OK && yes ? 1 : status;
}

template <typename T>
T* required(T* pointer, const char* name) {
  if (pointer == nullptr) throw Error("{} is NULL", name);
  return pointer;
}

FrameView checked_view(const smashpost_frame* given) {
  const smashpost_frame& frame = *required(given, "a frame");
  const std::string_view name = required(frame.pixel_format, "pixel_format");
  FrameView view{{find_layout(name), {frame.width, frame.height}}};
  Format& format = view.format;
  if (format.layout == nullptr) throw Error("the pixel format {} is not supported", name);
  check_frame_size(frame.width, frame.height);
  set_transfer(format, frame.transfer);
  if (format.layout->yuv) {
    format.matrix = matrix_from_code(frame.matrix, format.size);
    format.full_range = frame.full_range != 0 || name.starts_with("yuvj");
    format.siting =
        static_cast<Siting>(std::clamp<int>(frame.siting, SMASHPOST_SITING_LEFT, SMASHPOST_SITING_TOP_LEFT));
  }
  for (int plane = 0; plane < format.layout->planes(); ++plane) {
    view.planes[plane] = required(frame.planes[plane], "a plane");
    view.strides[plane] = frame.strides[plane];
    if (std::abs(frame.strides[plane]) < plane_bytes(format, plane).width)
      throw Error("the stride of plane {} is shorter than its rows", plane);
  }
  return view;
}

/// A host's frames have one clock, which is the output's too unless they are edited.
Frame frame_from(const smashpost_frame* given) {
  const FrameView picture = checked_view(given);
  const Duration time = duration_of(given->time);
  return {.picture = picture, .source_time = SourceTime(time), .time = OutputTime(time)};
}

/// The frame gets the side frames, which are then used up.
Frame next_input(Session& session, const smashpost_frame* given) {
  const std::optional<Surface> vectors = std::exchange(session.vectors, std::nullopt);
  const std::optional<Surface> depth = std::exchange(session.depth, std::nullopt);
  Frame frame = frame_from(given);
  frame.vectors = vectors;
  frame.depth = depth;
  return frame;
}

/// As guarded(), for the calls whose failure drops every frame that is waiting.
template <typename Work>
int guarded_stream(smashpost_context* instance, Work work) noexcept {
  return guarded(instance, [&](Session& session) {
    try {
      work(session);
    } catch (...) {
      session.flush();
      throw;
    }
  });
}

/// The option table in C's terms.
struct OptionList {
  Settings defaults;
  OptionTable table = processing_options(defaults);
  std::deque<std::string> values;
  std::deque<std::vector<const char*>> choices;
  std::vector<smashpost_option_info> rows;

  OptionList() {
    for (const Option& option : table.rows()) {
      std::vector<const char*>& names = choices.emplace_back();
      for (const std::string& choice : option.choices) names.push_back(choice.c_str());
      names.push_back(nullptr);
      rows.push_back({option.name.c_str(), option.group.c_str(), option.help.c_str(),
                      values.emplace_back(option.value()).c_str(), names.data(), option.min, option.max,
                      static_cast<int>(option.kind), option.repeatable ? 1 : 0});
    }
  }
};

}  // namespace

const char* smashpost_version() { return SMASHPOST_VERSION; }

const char* smashpost_pixel_format(int index) {
  return index >= 0 && index < std::ssize(layouts()) ? layouts()[index].name : nullptr;
}

smashpost_context* smashpost_create() {
  try {
    return new smashpost_context;
  } catch (const std::bad_alloc&) {
    return nullptr;
  }
}

void smashpost_destroy(smashpost_context* instance) {
  // Freeing a stranded one would wait for threads that are not in this process. Its memory goes with the process.
  if (instance != nullptr && !instance->session.is_stranded()) delete instance;
}

void smashpost_set_log(smashpost_context* instance, smashpost_log_callback callback, void* opaque) {
  if (instance == nullptr) return;
  instance->callback = callback;
  instance->opaque = opaque;
}

const char* smashpost_last_error(const smashpost_context* instance) {
  return instance != nullptr ? instance->error.c_str() : "there is no instance";
}

int smashpost_set_option(smashpost_context* instance, const char* name, const char* value) {
  return guarded(instance, [&](Session& session) {
    session.set_option(required(name, "the option's name"),
                       value != nullptr ? std::optional<std::string>(value) : std::nullopt);
  });
}

int smashpost_set_options(smashpost_context* instance, const char* options) {
  return guarded(instance, [&](Session& session) {
    for (const Assignment& one : parse_option_string(required(options, "the option string")))
      session.set_option(one.name, one.value);
  });
}

int smashpost_apply_options(smashpost_context* instance) {
  return guarded(instance, [](Session& session) { session.engine(); });
}

int smashpost_output_size(smashpost_context* instance, int* width, int* height) {
  return guarded(instance, [&](Session& session) {
    const Size size = session.engine().planner().output_size({*required(width, "width"), *required(height, "height")});
    *width = size.width;
    *height = size.height;
  });
}

int smashpost_set_side_frame(smashpost_context* instance, int side, const smashpost_frame* frame) {
  return guarded(instance, [&](Session& session) {
    if (side != SMASHPOST_SIDE_MOTION && side != SMASHPOST_SIDE_DEPTH) throw Error("{} is not a smashpost_side", side);
    (side == SMASHPOST_SIDE_MOTION ? session.vectors : session.depth) = checked_view(frame);
  });
}

int smashpost_process(smashpost_context* instance, const smashpost_frame* input, const smashpost_frame* output) {
  return guarded(instance, [&](Session& session) {
    Frame next = next_input(session, input);
    session.process(std::move(next), checked_view(output));
  });
}

int smashpost_flush(smashpost_context* instance) {
  return guarded(instance, [](Session& session) {
    session.flush();
    session.engine();
  });
}

int smashpost_send(smashpost_context* instance, const smashpost_frame* input, const smashpost_frame* output) {
  return guarded_stream(instance, [&](Session& session) {
    if (input == nullptr) return session.end();
    Frame next = next_input(session, input);
    session.send(std::move(next), checked_view(output));
  });
}

int smashpost_receive(smashpost_context* instance) {
  bool received = false;
  const int status = guarded_stream(instance, [&](Session& session) { received = session.receive(); });
  return status == SMASHPOST_OK && !received ? SMASHPOST_AGAIN : status;
}

int smashpost_set_input_rate(smashpost_context* instance, int frames, int seconds) {
  return guarded(instance, [&](Session& session) {
    if (frames <= 0 || seconds <= 0) throw Error("{}/{} is not a frame rate", frames, seconds);
    session.input_rate = Rate{frames, seconds};
  });
}

int smashpost_output_rate(smashpost_context* instance, int* frames, int* seconds) {
  return guarded(instance, [&](Session& session) {
    const Rate rate = session.output_rate().value_or(Rate{0, 1});
    *required(frames, "frames") = rate.frames;
    *required(seconds, "seconds") = rate.seconds;
  });
}

int smashpost_push(smashpost_context* instance, const smashpost_frame* input) {
  return guarded(instance, [&](Session& session) {
    if (input == nullptr) return session.end();
    if (!std::isfinite(input->time)) throw Error("a frame that is pushed needs a time");
    session.push(next_input(session, input));
  });
}

int smashpost_pull(smashpost_context* instance, smashpost_frame* output) {
  std::optional<OutputTime> time;
  const int status = guarded_stream(instance, [&](Session& session) { time = session.pull(checked_view(output)); });
  if (time) output->time = seconds_of(*time);
  return status == SMASHPOST_OK && !time ? SMASHPOST_AGAIN : status;
}

int smashpost_is_temporal(smashpost_context* instance) {
  return answer(instance, [](const Planner& planner) { return planner.is_temporal(); });
}

const smashpost_option_info* smashpost_option(int index) {
  try {
    static const OptionList kList;
    return index >= 0 && index < std::ssize(kList.rows) ? &kList.rows[index] : nullptr;
  } catch (const std::bad_alloc&) {
    return nullptr;
  }
}

int smashpost_bake(smashpost_context* instance, int table, int size, float* rgb) {
  return guarded(instance, [&](Session& session) {
    if (table < SMASHPOST_TABLE_WHOLE || table > SMASHPOST_TABLE_FINISH)
      throw Error("{} is not a smashpost_table", table);
    check_cube_size(size);
    session.engine().planner().require_one_lut();
    bake(session.engine().planner().sketch(), static_cast<Table>(table), size,
         {required(rgb, "the table"), size_t{3} * size * size * size});
  });
}

float smashpost_bloom_weight(int level) {
  using effects::game_bloom::GameBloom;
  return level >= 0 && level < std::ssize(GameBloom::kWeights) ? GameBloom::kWeights[level] : 0;
}

int smashpost_hud_mask(smashpost_context* instance, int width, int height, uint8_t* mask) {
  return guarded(instance, [&](Session& session) {
    check_frame_size(width, height);
    const screen::Setup& setup = *session.engine().planner().screen();
    if (setup.settings.hud.overlay)
      throw UsageError("hud=auto needs to see the frames; make a mask with `smashpost hud RECORDING mask.png`");
    const Size size{width, height};
    const screen::View view{.game = setup.settings.game.value_or(Rectangle{0, 0, size}).inside(size)};
    Mask whole = view.whole_mask(size);
    add_patch(whole, setup.fixed.for_frame(size), 0, 0);
    std::copy(whole.pixels.begin(), whole.pixels.end(), required(mask, "the mask"));
  });
}

int smashpost_finds_hud(smashpost_context* instance) {
  return answer(instance, [](const Planner& planner) { return planner.finds_game({find_layout("rgb24")}); });
}

int smashpost_find_mask(smashpost_context* instance, const smashpost_frame* frame, uint8_t* mask) {
  return guarded(instance, [&](Session& session) {
    const Frame own = frame_from(frame);
    const Size size = own.picture.format.size;
    const Mask whole = session.engine().view_of(own, {find_layout("rgb24"), size}).whole_mask(size);
    std::copy(whole.pixels.begin(), whole.pixels.end(), required(mask, "the mask"));
  });
}
