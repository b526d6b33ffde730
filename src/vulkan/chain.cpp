#include "vulkan/chain.h"

namespace smashpost::vulkan {

Pass& Chain::pass() {
  drawn_ = nullptr;
  return pending_;
}

pl_tex Chain::texture() {
  if (drawn_ == nullptr) start(draw(pending_, size_));
  return drawn_;
}

void Chain::make_room() {
  constexpr size_t kMostForOneStep = 8;
  if (pending_.texture_count() + kMostForOneStep > gpu_.most_textures()) texture();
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
  begin_pass();
  pass.draw(gpu(), target);
}

std::vector<pl_tex> Chain::compute(const Pass& pass, Size size, size_t count, const char* format, Size group) {
  std::vector<pl_tex> targets(count);
  for (pl_tex& target : targets)
    target = store_.scratch().shape(gpu(), format != nullptr ? format : working_format(), size, Texture::Use::kStored);
  begin_pass();
  pass.compute(gpu(), targets, group);
  return targets;
}

void Chain::begin_pass() {
  if (Deadline::clock::now() > deadline_) throw OutOfTime("{} took too long to start", gpu_.name());
  ++passes_drawn_;
}

Glsl Chain::hud(Pass& pass) {
  struct Uploaded {
    SharedMask mask;
    Texture texture;
  };
  if (!frame_.hud) return {"vec4(0.0)"};
  const Mask& mask = frame_.hud->pixels();
  auto& last = memory_.of<Uploaded>(nullptr);
  if (std::exchange(last.mask, frame_.hud) != frame_.hud)
    last.texture.upload(gpu(), "r8", mask.size(), mask.pixels.data());
  pl_tex texture = last.texture.get();
  return size_ == mask.size() ? pass.call("copy", kPos, texture) : pass.call("tap", kPos, Filtered{texture}, size_);
}

Glsl Chain::motion(Pass& pass, const Image<Motion::Cell>& field) {
  pl_tex texture = store_.scratch().upload_for_filtering(gpu(), field.size(), field.pixels.data());
  return {pass.call("tap", kPos, Filtered{texture}, size_).text + ".xyz"};
}

}  // namespace smashpost::vulkan
