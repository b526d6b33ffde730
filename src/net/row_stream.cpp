#include "net/row_stream.h"

#include "base/error.h"

namespace smashpost::net {

RowStream::RowStream(const Network& network)
    : network_(&network), tensors_(network.layers_.size() + 1), next_rows_(tensors_.size()) {
  for (int i = 0; i < std::ssize(network.layers_); ++i) {
    const Layer& layer = network.model_.layers[i];
    if (layer.source != i || layer.stride != 1 || layer.joined != 0 || layer.kernel % 2 == 0)
      throw Error("this network cannot be run a row at a time");
  }
}

void RowStream::run(Size size, int first, int end, const Visit& fill, const Visit& take) {
  const Model& model = network_->model_;
  const auto output = static_cast<int>(model.layers.size());
  for (int tensor = output, row = first; tensor >= 0; --tensor) {
    tensors_[tensor].shape(size, stored_channels(model, tensor), unit_of(model, tensor), true);
    next_rows_[tensor] = std::max(row, 0);
    if (tensor > 0) row -= model.layers[tensor - 1].padding();
  }
  for (int y = first; y < end; ++y) {
    // Rows are quickest to make in pairs.
    if (y == next_rows_[output]) make_rows(output, std::min(y + 2, end), fill);
    take(tensors_[output], y);
  }
}

void RowStream::make_rows(int tensor, int end, const Visit& fill) {
  end = std::min(end, tensors_[tensor].size().height);
  for (int& y = next_rows_[tensor]; y < end;) {
    if (tensor == 0) {
      fill(tensors_[0], y++);
      continue;
    }
    const int next = std::min(y + 2, end);
    make_rows(tensor - 1, next + network_->model_.layers[tensor - 1].padding(), fill);
    network_->layers_[tensor - 1].run(tensors_[tensor - 1], nullptr, tensors_[tensor], y, next);
    y = next;
  }
}

}  // namespace smashpost::net
