#include "vulkan/transfer.h"

#include <cstring>

#include "frame/packing.h"

namespace smashpost::vulkan {

float codes_per_unit(const Layout& layout) {
  return layout.sample() == Sample::kU16 ? 65535.0F / static_cast<float>(1 << layout.shift) : layout.peak();
}

Transfer::Planes Transfer::shape(Gpu& gpu, const FrameView& frame, Texture::Use use, Traffic& traffic) {
  const Layout& layout = *frame.format.layout;
  frame_ = frame;
  Planes planes{};
  for (int plane = 0; plane < layout.planes(); ++plane) {
    const int step = layout.component[layout.first_component(plane)].step;
    const int channels = step == 3 ? 1 : step;  // See shaders/read.glsl.
    const Size bytes = plane_bytes(frame.format, plane);
    const std::string name =
        std::string("rgba", channels) + std::array{"8", "16", "32f"}[static_cast<int>(layout.sample())];
    planes[plane] =
        textures_[plane].shape(gpu, name.c_str(), {bytes.width / layout.sample_bytes() / channels, bytes.height}, use);
  }
  staged_.reset();
  if (!find_in_place(gpu)) stage(gpu, use == Texture::Use::kDownloaded, traffic);
  return planes;
}

bool Transfer::find_in_place(const Gpu& gpu) {
  for (int plane = 0; plane < frame_.format.layout->planes(); ++plane) {
    const std::optional<BufferPlace> place = gpu.blocks().find(frame_.planes[plane]);
    const size_t texel = textures_[plane].get()->params.format->texel_size;
    const ptrdiff_t stride = frame_.strides[plane];
    // A queue that only transfers needs offsets in whole words.
    if (!place || stride <= 0 || stride % texel != 0 || place->offset % std::max<size_t>(texel, 4) != 0) return false;
    places_[plane] = *place;
  }
  return true;
}

void Transfer::stage(Gpu& gpu, bool for_download, Traffic& traffic) {
  constexpr int kRowAlignment = 256;
  const Packing packing(frame_.format, kRowAlignment);
  if (staging_.busy()) ++traffic.stalls;
  staging_.wait();
  pl_buf buffer = staging_.shape(gpu, packing.bytes(), for_download);
  for (int plane = 0; plane < frame_.format.layout->planes(); ++plane)
    places_[plane] = {buffer, packing.offset_of(plane)};
  staged_ = packing.view_in(buffer->data);
  ++traffic.copies;
}

pl_tex_transfer_params Transfer::transfer_of(int plane) const {
  pl_tex_transfer_params transfer{};
  transfer.tex = textures_[plane].get();
  transfer.buf = places_[plane].buffer;
  transfer.buf_offset = places_[plane].offset;
  transfer.row_pitch = staged_.value_or(frame_).strides[plane];
  return transfer;
}

Transfer::Planes Transfer::upload(Gpu& gpu, const FrameView& frame, Traffic& traffic) {
  const Planes planes = shape(gpu, frame, Texture::Use::kUploaded, traffic);
  if (staged_) copy_frame(frame, *staged_);
  for (int plane = 0; plane < frame.format.layout->planes(); ++plane) {
    const pl_tex_transfer_params transfer = transfer_of(plane);
    gpu.check(pl_tex_upload(gpu.get(), &transfer), "upload a frame");
  }
  ++traffic.uploads;
  return planes;
}

Transfer::Planes Transfer::targets(Gpu& gpu, const FrameView& frame, Traffic& traffic) {
  return shape(gpu, frame, Texture::Use::kDownloaded, traffic);
}

void Transfer::start_download(Gpu& gpu) {
  for (int plane = 0; plane < frame_.format.layout->planes(); ++plane) {
    const pl_tex_transfer_params transfer = transfer_of(plane);
    gpu.check(pl_tex_download(gpu.get(), &transfer), "download a frame");
  }
  ++serial_;
  const uint32_t stale = ~serial_;
  pl_tex_transfer_params seal{};
  seal.buf = returned_seal_.shape(gpu, sizeof(serial_), true);
  std::memcpy(seal.buf->data, &stale, sizeof(stale));
  seal.tex = seal_.upload(gpu, "rgba8", {1, 1}, &serial_, 0, Texture::Use::kReturned);
  gpu.check(pl_tex_download(gpu.get(), &seal), "download a frame");
  pl_gpu_flush(gpu.get());
}

void Transfer::finish_download(Gpu& gpu) {
  returned_seal_.wait();  // libplacebo retires work in order, so all that came before it is done too.
  const bool sealed = std::memcmp(returned_seal_.get()->data, &serial_, sizeof(serial_)) == 0;
  gpu.check(sealed && !pl_gpu_is_failed(gpu.get()), "finish a frame");
  if (staged_) copy_frame(*staged_, frame_);
}

}  // namespace smashpost::vulkan
