#include "vulkan/pass.h"

#include <libplacebo/shaders/custom.h>

#include <algorithm>
#include <cassert>
#include <deque>

#include "color/final_pass.h"
#include "color/transfer.h"

namespace smashpost {
/// A file in shaders/. The build generates this function.
std::string_view shader_source(std::string_view name);
}  // namespace smashpost

namespace smashpost::vulkan {
namespace {

/// common.glsl, after the constants it shares with the C++.
std::string preamble() {
  std::string text;
  const auto constant = [&](const char* name, float value) {
    text += fmt::format("const float {} = {:.8e};\n", name, value);
  };
  constant("kEncodeGamma", kEncodeGamma);
  constant("kDecodeGamma", kDecodeGamma);
  constant("kBrightenGain", kBrightenGain);
  constant("kMaxLight", kMaxLight);
  constant("kExcessFalloff", kExcessFalloff);
  std::vector<std::string> nodes(kStageLutSize);
  for (int i = 0; i < kStageLutSize; ++i) nodes[i] = fmt::format("{:.8e}", default_graded_node(i));
  text += fmt::format("const float kDefaultGraded[] = float[]({});\n", join(nodes, ", "));
  return text.append(shader_source("common.glsl"));
}

}  // namespace

std::string Pass::include(Function function) {
  const size_t colon = function.find(':');
  if (colon == std::string_view::npos) return std::string(function);
  const std::string file = std::string(function.substr(0, colon)) + ".glsl";
  if (included_.insert(file).second) header_ += shader_source(file);
  return std::string(function.substr(colon + 1));
}

std::string Pass::bind(pl_tex texture, bool filtered) {
  // One name for each binding lets the compiler merge repeated reads.
  const size_t index = std::find(textures_.begin(), textures_.end(), std::pair(texture, filtered)) - textures_.begin();
  if (index == textures_.size()) textures_.emplace_back(texture, filtered);
  return fmt::format("texture_{}", index);
}

std::string Pass::argument(const Affine& transform) {
  std::vector<std::string> rows;
  rows.reserve(3);
  for (int i = 0; i < 3; ++i)
    rows.push_back(
        argument(std::array{transform.rows[i].r, transform.rows[i].g, transform.rows[i].b, transform.offset[i]}));
  return "transpose(mat3x4(" + join(rows, ", ") + "))";
}

std::string Pass::argument(const Constant<Affine>& transform) {
  std::vector<std::string> numbers;
  numbers.reserve(12);
  for (int i = 0; i < 12; ++i)
    numbers.push_back(argument(Constant{i < 9 ? transform.value.rows[i % 3][i / 3] : transform.value.offset[i % 3]}));
  return "mat4x3(" + join(numbers, ", ") + ")";
}

void Pass::draw(Gpu& gpu, pl_tex target) const {
  gpu.fill(target, shader_for(gpu, "vec2 pos = gl_FragCoord.xy;\ncolor = vec4(0.0);\n" + body_, {}, {}));
}

void Pass::compute(Gpu& gpu, const std::vector<pl_tex>& targets, Size group) const {
  assert(!targets.empty() && targets.size() <= kMostTargets && group.width * group.height <= kGroupThreads);
  std::string body = fmt::format(
      "ivec2 own_texel = ivec2(gl_GlobalInvocationID.xy);\nvec2 pos = vec2(own_texel) + 0.5;\nvec4 results[{}];\n{}"
      "if (all(lessThan(own_texel, imageSize(image_0)))) {{\n",
      targets.size(), body_);
  for (size_t i = 0; i < targets.size(); ++i)
    body += fmt::format("imageStore(image_{0}, own_texel, results[{0}]);\n", i);
  const auto groups = [](int pixels, int each) { return (pixels + each - 1) / each; };
  gpu.compute({groups(targets[0]->params.w, group.width), groups(targets[0]->params.h, group.height)},
              shader_for(gpu, body + "}\n", targets, group));
}

pl_shader Pass::shader_for(Gpu& gpu, const std::string& body, const std::vector<pl_tex>& images, Size group) const {
  static const std::string kPreamble = preamble();
  if (textures_.size() > gpu.most_textures())
    throw Unsupported("{} reads up to {} textures at once, and this job needs more", gpu.name(), gpu.most_textures());
  std::deque<std::string> names;
  std::vector<pl_shader_desc> descriptors(textures_.size());
  for (size_t i = 0; i < textures_.size(); ++i) {
    descriptors[i].desc.name = names.emplace_back(fmt::format("texture_{}", i)).c_str();
    descriptors[i].desc.type = PL_DESC_SAMPLED_TEX;
    descriptors[i].binding = {textures_[i].first, PL_TEX_ADDRESS_CLAMP,
                              textures_[i].second ? PL_TEX_SAMPLE_LINEAR : PL_TEX_SAMPLE_NEAREST};
  }
  for (size_t i = 0; i < images.size(); ++i) {
    pl_shader_desc& image = descriptors.emplace_back();
    image.desc.name = names.emplace_back(fmt::format("image_{}", i)).c_str();
    image.desc.type = PL_DESC_STORAGE_IMG;
    image.desc.access = PL_DESC_ACCESS_WRITEONLY;
    image.binding.object = images[i];
  }
  std::vector<pl_shader_var> variables;
  for (const Uniform& uniform : uniforms_) {
    const char* name = names.emplace_back(fmt::format("uniform_{}", variables.size())).c_str();
    variables.push_back({{name, uniform.type, uniform.length, 1, 1}, uniform.words.data(), true});
  }
  const std::string header = kPreamble + header_;
  gpu.note_shader(header_ + body);
  pl_custom_shader custom{};
  custom.header = header.c_str();
  custom.body = body.c_str();
  custom.compute = !images.empty();
  custom.compute_group_size[0] = group.width;
  custom.compute_group_size[1] = group.height;
  custom.output = custom.compute ? PL_SHADER_SIG_NONE : PL_SHADER_SIG_COLOR;
  custom.descriptors = descriptors.data();
  custom.num_descriptors = static_cast<int>(descriptors.size());
  custom.variables = variables.data();
  custom.num_variables = static_cast<int>(variables.size());

  pl_shader shader = pl_dispatch_begin(gpu.dispatch());
  pl_shader_custom(shader, &custom);  // A failure here marks the shader, and the dispatch reports it.
  return shader;
}

}  // namespace smashpost::vulkan
