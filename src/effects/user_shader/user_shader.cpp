#include "effects/user_shader/user_shader.h"

#include "base/file.h"
#include "base/limits.h"
#include "effects/user_shader/mpv_shader.h"
#include "vulkan/resize.h"

namespace smashpost {
namespace {

struct ShaderSettings {
  std::vector<std::string> paths;
};

}  // namespace

void UserShader::declare(OptionTable& table, Settings& settings) {
  table.add(group::kFinish, {files_option("shader", settings.of<ShaderSettings>().paths,
                                          "An mpv-format user shader, run after -sharpen")});
}

void UserShader::load(const Settings& settings, ByType& files, const Log& /*log*/) {
  for (const std::string& path : settings.of<ShaderSettings>().paths)
    files.of<std::vector<UserShader>>().push_back(
        {std::make_shared<File>(File{path, decode_text(read_file(path, kMaxTextFileBytes))})});
}

void UserShader::plan(Request& request) {
  for (const UserShader& shader : request.files.of<std::vector<UserShader>>())
    request.add(shader, "shader " + file_name_of(shader.file->path));
}

void UserShader::draw(vulkan::Chain& chain) const {
  using namespace vulkan;
  auto& shader = chain.memory().of<MpvShader>(file, chain.gpu(), file->path, file->text);
  const Size size = chain.size();
  const auto new_texture = [&](Size shape) {
    return chain.store().scratch().shape(chain.gpu(), chain.working_format(), shape, Texture::Use::kStored);
  };
  shader.start_frame();
  for (const pl_hook_stage point : {PL_HOOK_RGB_INPUT, PL_HOOK_NATIVE, PL_HOOK_RGB, PL_HOOK_LINEAR, PL_HOOK_PRE_KERNEL,
                                    PL_HOOK_POST_KERNEL, PL_HOOK_SCALED, PL_HOOK_OUTPUT}) {
    // mpv's other stages can bind MAIN too, so the shader is always shown it.
    if (!shader.hooks(point) && point != PL_HOOK_RGB) continue;
    if (point == PL_HOOK_LINEAR) chain.pass().apply("srgb_decode");
    chain.pass().add("color.a = 1.0");
    chain.start(shader.run(point, chain.texture(), size, new_texture));
    if (point == PL_HOOK_LINEAR) chain.pass().apply("srgb_encode");
  }
  if (chain.size() != size) chain.start(resized(chain, chain.texture(), size));
}

}  // namespace smashpost
