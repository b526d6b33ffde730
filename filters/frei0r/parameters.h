#pragma once

extern "C" {
#include <frei0r.h>
}

#include <array>
#include <string>

#include "instance.h"

namespace smashpost::filters {

struct Parameter {
  const char* name;  ///< The option that it sets.
  int type;
  /// MLT saves a path beside a project as a relative one, and makes it whole again only under a few names. So each file
  /// has a second parameter with one of those names, which the editors use.
  const char* mlt_name = nullptr;
};

/// Hosts go by position, so a new one goes last. The editors' files in this folder list them too.
inline constexpr std::array<Parameter, 14> kParameters{{{"lut", F0R_PARAM_STRING},
                                                        {"options", F0R_PARAM_STRING},
                                                        {"lut_strength", F0R_PARAM_DOUBLE},
                                                        {"baked_lut", F0R_PARAM_STRING},
                                                        {"hud", F0R_PARAM_STRING},
                                                        {"source", F0R_PARAM_STRING},
                                                        {"bloom", F0R_PARAM_STRING},
                                                        {"aa", F0R_PARAM_STRING},
                                                        {"sharpen", F0R_PARAM_DOUBLE},
                                                        {"vignette", F0R_PARAM_DOUBLE},
                                                        {"grain", F0R_PARAM_DOUBLE},
                                                        {"lut", F0R_PARAM_STRING, "av.file"},
                                                        {"baked_lut", F0R_PARAM_STRING, "av.filename"},
                                                        {"hud", F0R_PARAM_STRING, "filename"}}};
inline constexpr int kOptions = 1;

/// Each as its option takes it.
using Values = std::array<std::string, kParameters.size()>;

Values default_values();
/// The option string wins over the other parameters.
void apply_values(const Values& values, const Instance& instance);

}  // namespace smashpost::filters
