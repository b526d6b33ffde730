#include "effects/user_shader/mpv_shader.h"

#include <charconv>

#include "base/error.h"
#include "base/text.h"

namespace smashpost::vulkan {
namespace {

/// Starts each pass's code with a `#line`, so that the compiler counts lines as the user's editor does.
std::string with_line_marks(const std::string& text) {
  std::string marked;
  bool in_header = false;
  bool is_pass = false;
  int number = 0;
  for (const std::string& line : split(text, '\n')) {
    const bool directive = trim(line).starts_with("//!");
    ++number;
    if (directive) is_pass = (in_header && is_pass) || trim(line).starts_with("//!HOOK");
    if (!directive && in_header && is_pass) marked += fmt::format("#line {}\n", number);
    in_header = directive;
    marked.append(directive ? trim(line) : line).append("\n");
  }
  return marked;
}

}  // namespace

MpvShader::MpvShader(Gpu& gpu, std::string path, std::string text)
    : gpu_(gpu), path_(std::move(path)), text_(std::move(text)) {
  if (text_.find("//!HOOK") == std::string::npos)
    throw Error("{}: this is not an mpv user shader: it has no //!HOOK line", path_);
  const std::string marked = with_line_marks(text_);
  hook_.reset(pl_mpv_user_shader_parse(gpu.get(), marked.data(), marked.size()));
  if (const std::string errors = gpu.take_errors(); !hook_ || !errors.empty()) fail(errors);
  constexpr unsigned kPlanes = PL_HOOK_LUMA_INPUT | PL_HOOK_CHROMA_INPUT | PL_HOOK_ALPHA_INPUT | PL_HOOK_XYZ_INPUT |
                               PL_HOOK_CHROMA_SCALED | PL_HOOK_ALPHA_SCALED | PL_HOOK_SIGMOID;
  if ((hook_->stages & ~kPlanes) == 0)
    throw Error("{}: it hooks no stage that an RGB picture has; use //!HOOK MAIN, LINEAR or OUTPUT", path_);
}

pl_tex MpvShader::run(pl_hook_stage stage, pl_tex picture, Size frame, NewTexture new_texture) {
  pl_hook_params params{};
  params.gpu = gpu_.get();
  params.dispatch = gpu_.dispatch();
  params.priv = &new_texture;
  params.get_tex = [](void* make, int width, int height) -> pl_tex {
    try {
      return (*static_cast<NewTexture*>(make))({width, height});
    } catch (const std::exception&) {
      return nullptr;  // No exception may cross libplacebo, which reports this itself.
    }
  };
  params.stage = stage;
  params.tex = picture;
  params.rect = {0, 0, static_cast<float>(picture->params.w), static_cast<float>(picture->params.h)};
  params.repr = pl_color_repr_rgb;
  params.color = pl_color_space_srgb;
  params.orig_repr = &params.repr;
  params.orig_color = &params.color;
  params.components = 4;
  params.src_rect = {0, 0, static_cast<float>(frame.width), static_cast<float>(frame.height)};
  params.dst_rect = {0, 0, frame.width, frame.height};
  const pl_hook_res result = hook_->hook(hook_->priv, &params);
  if (const std::string errors = gpu_.take_errors(); result.failed || !errors.empty()) fail(errors);
  return result.output == PL_HOOK_SIG_TEX ? result.tex : picture;
}

void MpvShader::fail(const std::string& errors) const {
  const std::vector<std::string> lines = split(errors, '\n');
  for (const std::string& line : lines) {
    // shaderc writes `input:12: error: cause`, and glslang `ERROR: 0:12: cause`.
    for (const std::string_view mark : {"input:", "ERROR: 0:"}) {
      const size_t start = line.find(mark);
      if (start == std::string::npos || line.starts_with('[')) continue;  // Those with [ list the source.
      int number = 0;
      const auto [rest, error] = std::from_chars(line.data() + start + mark.size(), line.data() + line.size(), number);
      if (error == std::errc()) throw Error("{}: line {}{}", path_, number, rest);
    }
  }
  // A fault in a //! line quotes the words at fault.
  const std::vector<std::string> quoted = split(lines.front(), '\'');
  const size_t place = quoted.size() > 2 ? text_.find(quoted[1]) : std::string::npos;
  if (place == std::string::npos) throw Error("{}: {}", path_, lines.front());
  throw Error("{}: line {}: {}", path_, std::count(text_.data(), text_.data() + place, '\n') + 1, lines.front());
}

}  // namespace smashpost::vulkan
