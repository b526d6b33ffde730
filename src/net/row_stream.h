#pragma once

#include <functional>

#include "net/network.h"

namespace smashpost::net {

/// Runs a network down a picture a row at a time, so that its tensors stay in the cache however large the picture is.
/// Each of its layers must read the one before it, with a stride of 1 and nothing joined.
class RowStream {
 public:
  /// Gets a tensor and the number of one of its rows.
  using Visit = std::function<void(const Tensor&, int y)>;

  explicit RowStream(const Network& network);

  /// Works out rows `first` up to `end` of the output. `fill` writes a row of the input, and `take` reads one of the
  /// output.
  void run(Size size, int first, int end, const Visit& fill, const Visit& take);

 private:
  void make_rows(int tensor, int end, const Visit& fill);

  const Network* network_;
  std::vector<Tensor> tensors_;
  std::vector<int> next_rows_;
};

}  // namespace smashpost::net
