#pragma once

#include "cpu/resampler.h"
#include "effects/sampling/sampling.h"

// A frame's Motion at each pixel of a picture. Red and green are the offset to the frame before, in pixels of the
// input, and blue is the confidence.

namespace smashpost {

inline Picture motion_picture(const Image<Motion::Cell>& field, Size size) {
  const auto cell = [&](int x, int y) {
    const Motion::Cell& own = field.at(x, y);
    return Rgb{own.offset.x, own.offset.y, own.confidence};
  };
  return tapped(drawn(field.size(), cell), size);
}

/// The same for the CPU, a row at a time.
class MotionRows {
 public:
  MotionRows(Size size, int workers) : size_(size), spare_(workers) {}

  void start(const Image<Motion::Cell>& field) {
    const Size cells = field.size();
    if (cells != field_.size()) {
      field_ = cpu::Rows(cells);
      stretch_ = cpu::Separable(cpu::Filter::resize, cells, size_);
      std::fill(spare_.begin(), spare_.end(), cpu::Rows({cells.width, 1}));
    }
    for (int y = 0; y < cells.height; ++y) {
      const cpu::Row row = field_[y];
      for (int x = 0; x < cells.width; ++x) {
        const Motion::Cell& cell = field.at(x, y);
        row[0][x] = cell.offset.x;
        row[1][x] = cell.offset.y;
        row[2][x] = cell.confidence;
      }
    }
  }

  void read(int y, int worker, const cpu::Row& row) { stretch_.filter(field_, y, spare_[worker][0], row); }

 private:
  Size size_;
  cpu::Rows field_;
  cpu::Separable stretch_;
  std::vector<cpu::Rows> spare_;
};

}  // namespace smashpost
