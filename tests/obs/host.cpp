// A host for OBS filters with no window, which tests/e2e/obs_host.py drives. It needs an X display.
// Usage: obs_host PLUGIN...    Each line of stdin is a command with tabs between its words, and gets one line back.

#include <X11/Xlib.h>
#include <graphics/vec4.h>
#include <malloc.h>
#include <obs-nix-platform.h>
#include <obs.h>

#include <atomic>
#include <chrono>
#include <filesystem>
#include <fstream>
#include <functional>
#include <iostream>
#include <sstream>
#include <string>
#include <thread>
#include <vector>

namespace {

using Words = std::vector<std::string>;

obs_source_t* source = nullptr;
obs_source_t* filter = nullptr;
gs_color_space canvas = GS_CS_SRGB;
std::atomic<int> refreshes = 0;

/// A source that says it is HDR, and is mid grey.
void register_hdr_source() {
  obs_source_info info{};
  info.id = "hdr_source";
  info.output_flags = OBS_SOURCE_VIDEO | OBS_SOURCE_CUSTOM_DRAW | OBS_SOURCE_SRGB;
  info.get_name = [](void*) { return "HDR"; };
  info.create = [](obs_data_t*, obs_source_t* self) -> void* { return self; };
  info.destroy = [](void*) {};
  info.get_width = info.get_height = [](void*) { return 16U; };
  info.video_get_color_space = [](void*, size_t, const gs_color_space*) { return GS_CS_709_EXTENDED; };
  info.video_render = [](void*, gs_effect_t*) {
    vec4 grey{};
    vec4_set(&grey, 0.2F, 0.2F, 0.2F, 1);
    gs_clear(GS_CLEAR_COLOR, &grey, 0, 0);
  };
  obs_register_source(&info);
}

obs_source_t* created(const Words& words, const char* name) {
  obs_data_t* settings = obs_data_create_from_json(words.at(2).c_str());
  obs_source_t* made = obs_source_create(words.at(1).c_str(), name, settings, nullptr);
  obs_data_release(settings);
  return made;
}

/// Draws the source `count` times, and gives the last picture to `take`. Returns the milliseconds for one.
double render(int count, const std::function<void(const uint8_t* row, size_t bytes)>& take) {
  const uint32_t width = obs_source_get_width(source);
  const uint32_t height = obs_source_get_height(source);
  obs_enter_graphics();
  gs_texrender_t* target = gs_texrender_create(GS_RGBA, GS_ZS_NONE);
  gs_stagesurf_t* stage = gs_stagesurface_create(width, height, GS_RGBA);
  const auto start = std::chrono::steady_clock::now();
  for (int i = 0; i < count; ++i) {
    gs_texrender_reset(target);
    gs_texrender_begin_with_color_space(target, width, height, canvas);
    const vec4 clear{};
    gs_clear(GS_CLEAR_COLOR, &clear, 0, 0);
    gs_ortho(0, static_cast<float>(width), 0, static_cast<float>(height), -100, 100);
    gs_reset_blend_state();
    obs_source_video_render(source);
    gs_texrender_end(target);
    gs_flush();
  }
  gs_stage_texture(stage, gs_texrender_get_texture(target));
  uint8_t* pixels = nullptr;
  uint32_t stride = 0;
  gs_stagesurface_map(stage, &pixels, &stride);
  const std::chrono::duration<double, std::milli> spent = std::chrono::steady_clock::now() - start;
  for (size_t y = 0; y < height; ++y) take(pixels + y * stride, size_t{width} * 4);
  gs_stagesurface_unmap(stage);
  gs_stagesurface_destroy(stage);
  gs_texrender_destroy(target);
  obs_leave_graphics();
  return spent.count() / count;
}

std::string shot(const Words& words) {
  std::ofstream file(words.at(1), std::ios::binary);
  const double time = render(std::stoi(words.at(2)), [&](const uint8_t* row, size_t bytes) {
    file.write(reinterpret_cast<const char*>(row), bytes);
  });
  return std::to_string(obs_source_get_width(source)) + "\t" + std::to_string(time);
}

std::string properties(const Words& /*words*/) {
  std::string text;
  obs_properties_t* all = obs_source_properties(filter);
  for (obs_property_t* one = obs_properties_first(all); one != nullptr; obs_property_next(&one)) {
    const char* help = obs_property_long_description(one);
    text += std::string(obs_property_name(one)) + "=" + obs_property_description(one) + "|" +
            (help != nullptr ? help : "") + "\t";
  }
  obs_properties_destroy(all);
  return text;
}

/// Returns how many hotkeys have the name.
std::string press(const Words& words) {
  std::pair<std::string, std::vector<obs_hotkey_id>> search{words.at(1), {}};
  obs_enum_hotkeys(
      [](void* data, obs_hotkey_id id, obs_hotkey_t* key) {
        auto& [name, found] = *static_cast<decltype(search)*>(data);
        if (name == obs_hotkey_get_name(key)) found.push_back(id);
        return true;
      },
      &search);
  for (const obs_hotkey_id id : search.second) {
    for (const bool down : {true, false}) obs_hotkey_trigger_routed_callback(id, down);
  }
  return std::to_string(search.second.size());
}

/// Returns once OBS has started a new frame, and no thread of this process has work to do.
void wait_until_idle() {
  const auto busy_threads = [] {
    int count = 0;
    for (const auto& task : std::filesystem::directory_iterator("/proc/self/task")) {
      std::string status;
      std::getline(std::ifstream(task.path() / "stat"), status);
      count += status.find(") R ") != std::string::npos ? 1 : 0;
    }
    return count;
  };
  const uint32_t first = obs_get_total_frames();
  for (int calm = 0; calm < 3 || obs_get_total_frames() < first + 3; calm = busy_threads() <= 1 ? calm + 1 : 0)
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
}

void release(obs_source_t*& held) {
  obs_source_release(held);
  held = nullptr;
  obs_wait_for_destroy_queue();
}

std::string run(const Words& words) {
  const std::string& command = words.at(0);
  if (command == "name") return obs_source_get_display_name(words.at(1).c_str());
  if (command == "shot") return shot(words);
  if (command == "properties") return properties(words);
  if (command == "press") return press(words);
  if (command == "memory")
    return std::to_string(bnum_allocs()) + "\t" + std::to_string(mallinfo2().uordblks + mallinfo2().hblkhd);
  if (command == "source") source = created(words, "source");
  if (command == "refreshes") return std::to_string(refreshes);
  if (command == "hdr_canvas") canvas = GS_CS_709_EXTENDED;
  if (command == "filter") {
    obs_source_release(filter);
    obs_source_filter_add(source, filter = created(words, "filter"));
    signal_handler_connect(
        obs_source_get_signal_handler(filter), "update_properties", [](void*, calldata_t*) { ++refreshes; }, nullptr);
  }
  if (command == "remove") {
    obs_source_filter_remove(source, filter);
    release(filter);
  }
  if (command == "reopen") {
    obs_data_t* saved = obs_save_source(source);
    obs_data_t* read = obs_data_create_from_json(obs_data_get_json(saved));
    release(filter);
    release(source);
    source = obs_load_source(read);
    filter = obs_source_get_filter_by_name(source, "filter");
    obs_data_release(read);
    obs_data_release(saved);
  }
  if (command == "idle") wait_until_idle();
  if (command == "set" || command == "set_source") {
    obs_data_t* settings = obs_data_create_from_json(words.at(1).c_str());
    obs_source_update(command == "set" ? filter : source, settings);
    obs_data_release(settings);
  }
  return "";
}

}  // namespace

int main(int argc, char** argv) {
  base_set_log_handler(
      [](int level, const char* format, va_list arguments, void*) {
        if (level > LOG_WARNING) return;
        std::vfprintf(stderr, format, arguments);
        std::fputc('\n', stderr);
      },
      nullptr);
  XInitThreads();
  obs_set_nix_platform(OBS_NIX_PLATFORM_X11_EGL);
  obs_set_nix_platform_display(XOpenDisplay(nullptr));
  obs_video_info video{
      "libobs-opengl", 60, 1, 64, 64, 64, 64, VIDEO_FORMAT_RGBA, 0, true, VIDEO_CS_SRGB, VIDEO_RANGE_FULL,
      OBS_SCALE_POINT};
  const obs_audio_info audio{48000, SPEAKERS_STEREO};
  if (!obs_startup("en-US", nullptr, nullptr) || obs_reset_video(&video) != OBS_VIDEO_SUCCESS ||
      !obs_reset_audio(&audio))
    return 1;
  obs_hotkey_enable_callback_rerouting(true);
  register_hdr_source();
  for (const std::string& path : Words(argv + 1, argv + argc)) {
    const std::string name = path.substr(path.rfind('/') + 1, path.rfind('.') - path.rfind('/') - 1);
    obs_module_t* module = nullptr;
    if (obs_open_module(&module, path.c_str(), ("/usr/share/obs/obs-plugins/" + name).c_str()) != MODULE_SUCCESS ||
        !obs_init_module(module))
      return 1;
  }
  for (std::string line; std::getline(std::cin, line);) {
    Words words;
    std::istringstream stream(line);
    for (std::string word; std::getline(stream, word, '\t');) words.push_back(word);
    std::cout << run(words) << std::endl;
  }
  release(filter);
  release(source);
  obs_shutdown();
  return 0;
}
