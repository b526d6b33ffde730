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
    make_rows(output, y, fill);
    take(tensors_[output], y);
  }
}

void RowStream::make_rows(int tensor, int last, const Visit& fill) {
  for (int& y = next_rows_[tensor]; y <= std::min(last, tensors_[tensor].size().height - 1); ++y) {
    if (tensor == 0) {
      fill(tensors_[0], y);
      continue;
    }
    make_rows(tensor - 1, y + network_->model_.layers[tensor - 1].padding(), fill);
    network_->layers_[tensor - 1].run(tensors_[tensor - 1], nullptr, tensors_[tensor], y, y + 1);
  }
}

}  // namespace smashpost::net
