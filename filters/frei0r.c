/* smashpost as a frei0r plugin, for an unpatched ffmpeg, Kdenlive or Shotcut. */

#include <errno.h>
#include <frei0r.h>
#include <signal.h>
#include <smashpost.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { kLut, kOptions, kParameterCount };

typedef struct Plugin {
  int width, height;
  char* parameters[kParameterCount];
  smashpost_context* engine; /* NULL until the first frame, and after a parameter changes. */
  int failed;
  double last_time, least_step;
  int has_time;
} Plugin;

int f0r_init(void) { return 1; }
void f0r_deinit(void) {}

void f0r_get_plugin_info(f0r_plugin_info_t* info) {
  *info = (f0r_plugin_info_t){
      .name = "smashpost",
      .author = "The smashpost project",
      .plugin_type = F0R_PLUGIN_TYPE_FILTER,
      .color_model = F0R_COLOR_MODEL_RGBA8888,
      .frei0r_version = FREI0R_MAJOR_VERSION,
      .major_version = SMASHPOST_VERSION_MAJOR,
      .minor_version = SMASHPOST_VERSION_MINOR,
      .num_params = kParameterCount,
      .explanation = "Super Smash Bros. Ultimate's post-processing",
  };
}

void f0r_get_param_info(f0r_param_info_t* info, int param_index) {
  *info = param_index == kLut
              ? (f0r_param_info_t){"lut", F0R_PARAM_STRING, "The LUT's path"}
              : (f0r_param_info_t){"options", F0R_PARAM_STRING, "More options, such as aa=fxaa:lut_strength=0.5"};
}

f0r_instance_t f0r_construct(unsigned int width, unsigned int height) {
  Plugin* plugin = calloc(1, sizeof(Plugin));
  if (plugin) *plugin = (Plugin){.width = (int)width, .height = (int)height};
  return plugin;
}

void f0r_destruct(f0r_instance_t instance) {
  Plugin* plugin = instance;
  smashpost_destroy(plugin->engine);
  for (int i = 0; i < kParameterCount; i++) free(plugin->parameters[i]);
  free(plugin);
}

static const char* parameter(const Plugin* plugin, int index) {
  return plugin->parameters[index] ? plugin->parameters[index] : "";
}

void f0r_get_param_value(f0r_instance_t instance, f0r_param_t param, int param_index) {
  if (param_index >= 0 && param_index < kParameterCount) *(const char**)param = parameter(instance, param_index);
}

void f0r_set_param_value(f0r_instance_t instance, f0r_param_t param, int param_index) {
  Plugin* plugin = instance;
  const char* value = *(f0r_param_string*)param;
  /* Editors set every parameter again for each frame. */
  if (param_index < 0 || param_index >= kParameterCount || !value || strcmp(value, parameter(plugin, param_index)) == 0)
    return;
  free(plugin->parameters[param_index]);
  plugin->parameters[param_index] = strdup(value);
  smashpost_destroy(plugin->engine);
  plugin->engine = NULL;
  plugin->failed = 0;
}

static void print_warning(void* opaque, int level, const char* line) {
  (void)opaque;
  if (level <= SMASHPOST_LOG_WARNING) fprintf(stderr, "smashpost: %s\n", line);
}

static int open_engine(Plugin* plugin) {
  plugin->engine = smashpost_create();
  smashpost_set_log(plugin->engine, print_warning, NULL);
  const int status = smashpost_set_option(plugin->engine, "lut", parameter(plugin, kLut));
  return status != SMASHPOST_OK ? status : smashpost_set_options(plugin->engine, parameter(plugin, kOptions));
}

/* frei0r's times are seconds, but FFmpeg 5 passes milliseconds. No video has its frames two seconds apart. */
static double seconds(Plugin* plugin, double time) {
  const double step = plugin->has_time ? time - plugin->last_time : 0;
  if (step > 0 && (plugin->least_step == 0 || step < plugin->least_step)) plugin->least_step = step;
  plugin->last_time = time;
  plugin->has_time = 1;
  return plugin->least_step >= 2 ? time / 1000 : time;
}

/* frei0r has no way to report a failure. An editor carries on with the picture as it came. ffmpeg would write a whole
 * ungraded file and exit 0, so it is asked to stop. */
static void fail(Plugin* plugin) {
  plugin->failed = 1;
  fprintf(stderr, "smashpost: %s\n", smashpost_last_error(plugin->engine));
  if (strcmp(program_invocation_short_name, "ffmpeg") == 0) raise(SIGTERM);
}

void f0r_update(f0r_instance_t instance, double time, const uint32_t* inframe, uint32_t* outframe) {
  Plugin* plugin = instance;
  smashpost_frame input = {.pixel_format = "rgba",
                           .width = plugin->width,
                           .height = plugin->height,
                           .planes = {(uint8_t*)inframe},
                           .strides = {(ptrdiff_t)plugin->width * 4},
                           .time = seconds(plugin, time)};
  smashpost_frame output = input;
  output.planes[0] = (uint8_t*)outframe;
  if (!plugin->failed && !plugin->engine && open_engine(plugin) != SMASHPOST_OK) fail(plugin);
  if (!plugin->failed && smashpost_process(plugin->engine, &input, &output) != SMASHPOST_OK) fail(plugin);
  if (plugin->failed) memmove(outframe, inframe, (size_t)input.strides[0] * plugin->height);
}
