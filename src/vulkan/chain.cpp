#include "vulkan/chain.h"

namespace smashpost::vulkan {

Texture& TextureStore::scratch() {
  if (scratch_used_ == scratch_.size()) scratch_.emplace_back();
  return scratch_[scratch_used_++];
}

pl_tex TextureStore::table(const std::shared_ptr<const void>& source, int part, const Fill& fill) {
  Table& table = tables_[{source.get(), part}];
  if (!table.source) fill(table.texture);
  table.source = source;
  table.used = true;
  return table.texture.get();
}

MpvShader& TextureStore::shader(const std::shared_ptr<const stage::UserShader::File>& file) {
  return shaders_.try_emplace(file, gpu_, file->path, file->text).first->second;
}

void TextureStore::end_frame() {
  std::erase_if(shaders_, [](const auto& entry) { return entry.first.use_count() == 1; });  // No plan has it now.
  scratch_used_ = 0;
  std::erase_if(tables_, [](const auto& entry) { return !entry.second.used; });
  for (auto& entry : tables_) entry.second.used = false;
}

Pass& Chain::pass() {
  drawn_ = nullptr;
  return pending_;
}

pl_tex Chain::texture() {
  if (drawn_ == nullptr) start(draw(pending_, size_));
  return drawn_;
}

void Chain::start(Pass pass, Size size) {
  pending_ = std::move(pass);
  size_ = size;
  drawn_ = nullptr;
}

void Chain::start(pl_tex texture) {
  start(Pass::from("copy", texture), size_of(texture));
  drawn_ = texture;
}

pl_tex Chain::draw(const Pass& pass, Size size, const char* format) {
  pl_tex target =
      store_.scratch().shape(gpu(), format != nullptr ? format : working_format(), size, Texture::Use::kDrawn);
  draw(pass, target);
  return target;
}

void Chain::draw(const Pass& pass, pl_tex target) {
  pass.draw(gpu(), target);
  ++passes_drawn_;
}

Glsl Chain::hud(Pass& pass) {
  if (!plan_.hud) return {"vec4(0.0)"};
  const Mask& mask = *plan_.hud;
  pl_tex texture =
      store_.table(plan_.hud, 0, [&](Texture& table) { table.upload(gpu(), "r8", mask.size(), mask.pixels.data()); });
  return size_ == mask.size() ? pass.call("copy", kPos, texture) : pass.call("tap", kPos, Filtered{texture}, size_);
}

}  // namespace smashpost::vulkan
