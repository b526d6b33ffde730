#include "vulkan/uploads.h"

#include <algorithm>

namespace smashpost::vulkan {

Transfer::Planes Uploads::planes_of(Gpu& gpu, const Frame& frame) {
  if (frame.input_number) return planes_of(gpu, frame.input, frame.input_number);
  const std::shared_ptr<const void> held = frame.textures.lock();
  const auto kept = std::ranges::find_if(uploads_, [&](const Upload& one) { return held && one.planes == held; });
  if (kept != uploads_.end()) return read(*kept);
  Upload& upload = add(gpu, frame.input);
  frame.textures = upload.planes;
  return read(upload);
}

Transfer::Planes Uploads::planes_of(Gpu& gpu, const FrameView& picture, std::optional<int64_t> number) {
  const auto kept = std::ranges::find_if(uploads_, [&](const Upload& one) { return number && one.number == number; });
  Upload& upload = kept != uploads_.end() ? *kept : add(gpu, picture);
  upload.number = number;
  return read(upload);
}

void Uploads::forget_numbers() {
  for (Upload& upload : uploads_) upload.number.reset();
}

Uploads::Upload& Uploads::add(Gpu& gpu, const FrameView& picture) {
  const auto oldest = std::ranges::min_element(uploads_, {}, &Upload::last_read);
  const bool is_free = oldest != uploads_.end() && oldest->last_read + kFramesOnDevice <= frames_;
  Upload& upload = is_free ? *oldest : uploads_.emplace_back();
  upload.planes.reset();
  upload.number.reset();
  upload.planes = std::make_shared<const Transfer::Planes>(upload.transfer.upload(gpu, picture, traffic_));
  return upload;
}

Transfer::Planes Uploads::read(Upload& upload) const {
  upload.last_read = frames_;
  return *upload.planes;
}

}  // namespace smashpost::vulkan
