#include "vulkan/transfer.h"

#include <cstring>

namespace smashpost::vulkan {

float codes_per_unit(const Layout& layout) {
  return layout.sample() == Sample::kU16 ? 65535.0F / static_cast<float>(1 << layout.shift) : layout.peak();
}

Transfer::Planes Transfer::shape(Gpu& gpu, const Format& format, Texture::Use use) {
  constexpr size_t kRowAlignment = 256;
  const Layout& layout = *format.layout;
  staged_ = {format};
  Planes planes{};
  std::array<size_t, 4> offsets{};
  size_t total = 0;
  for (int plane = 0; plane < layout.planes(); ++plane) {
    const int step = layout.component[layout.first_component(plane)].step;
    const int channels = step == 3 ? 1 : step;  // See shaders/read.glsl.
    const Size bytes = plane_bytes(format, plane);
    const std::string name =
        std::string("rgba", channels) + std::array{"8", "16", "32f"}[static_cast<int>(layout.sample())];
    planes[plane] =
        textures_[plane].shape(gpu, name.c_str(), {bytes.width / layout.sample_bytes() / channels, bytes.height}, use);
    const size_t stride = (bytes.width + kRowAlignment - 1) / kRowAlignment * kRowAlignment;
    staged_.strides[plane] = static_cast<ptrdiff_t>(stride);
    offsets[plane] = std::exchange(total, total + stride * bytes.height);
  }
  seal_offset_ = total;
  buffer_.wait();
  uint8_t* memory = buffer_.shape(gpu, total + sizeof(serial_), use == Texture::Use::kDownloaded)->data;
  for (int plane = 0; plane < layout.planes(); ++plane) staged_.planes[plane] = memory + offsets[plane];
  return planes;
}

pl_tex_transfer_params Transfer::transfer_of(int plane) const {
  pl_tex_transfer_params transfer{};
  transfer.tex = textures_[plane].get();
  transfer.buf = buffer_.get();
  transfer.buf_offset = staged_.planes[plane] - staged_.planes[0];
  transfer.row_pitch = staged_.strides[plane];
  return transfer;
}

Transfer::Planes Transfer::upload(Gpu& gpu, const FrameView& frame) {
  const Planes planes = shape(gpu, frame.format, Texture::Use::kUploaded);
  copy_frame(frame, staged_);
  for (int plane = 0; plane < frame.format.layout->planes(); ++plane) {
    const pl_tex_transfer_params transfer = transfer_of(plane);
    gpu.check(pl_tex_upload(gpu.get(), &transfer), "upload a frame");
  }
  return planes;
}

Transfer::Planes Transfer::targets(Gpu& gpu, const Format& format) {
  return shape(gpu, format, Texture::Use::kDownloaded);
}

void Transfer::start_download(Gpu& gpu) {
  for (int plane = 0; plane < staged_.format.layout->planes(); ++plane) {
    const pl_tex_transfer_params transfer = transfer_of(plane);
    gpu.check(pl_tex_download(gpu.get(), &transfer), "download a frame");
  }
  ++serial_;
  const uint32_t stale = ~serial_;
  std::memcpy(buffer_.get()->data + seal_offset_, &stale, sizeof(stale));
  pl_tex_transfer_params seal{};
  seal.tex = seal_.upload(gpu, "rgba8", {1, 1}, &serial_, 0, Texture::Use::kReturned);
  seal.buf = buffer_.get();
  seal.buf_offset = seal_offset_;
  gpu.check(pl_tex_download(gpu.get(), &seal), "download a frame");
  pl_gpu_flush(gpu.get());
}

void Transfer::finish_download(Gpu& gpu, const FrameView& frame) {
  buffer_.wait();
  const bool sealed = std::memcmp(buffer_.get()->data + seal_offset_, &serial_, sizeof(serial_)) == 0;
  gpu.check(sealed && !pl_gpu_is_failed(gpu.get()), "finish a frame");
  copy_frame(staged_, frame);
}

}  // namespace smashpost::vulkan
