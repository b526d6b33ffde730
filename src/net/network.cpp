#include "net/network.h"

namespace smashpost::net {

Network::Network(Model model) : model_(std::move(model)), outputs_(model_.outputs()) {
  for (int i = 0; i < std::ssize(model_.layers); ++i) layers_.emplace_back(model_, i);
}

Tensor& Workspace::input(Size size) {
  made_.assign(tensors_.size(), false);
  tensors_[0].shape(size, stored_channels(network_->model_, 0), unit_of(network_->model_, 0));
  return tensors_[0];
}

void Workspace::run(const Executor* threads) {
  for (int i = 0; i < std::ssize(network_->layers_); ++i) run_layer(i, threads);
}

const Tensor& Workspace::run_for(int index) {
  const std::vector<Layer>& layers = network_->model_.layers;
  const int last = network_->outputs_.at(index);
  std::vector<bool> needed(tensors_.size());
  needed[last] = true;
  for (int i = last - 1; i >= 0; --i) {
    if (needed[i + 1]) needed[layers[i].source] = needed[layers[i].joined] = true;
  }
  for (int i = 0; i < last; ++i) {
    if (!needed[i + 1] || made_[i + 1]) continue;
    run_layer(i, nullptr);
    made_[i + 1] = true;
  }
  return tensors_[last];
}

void Workspace::run_layer(int index, const Executor* threads) {
  const Model& model = network_->model_;
  const Layer& layer = model.layers[index];
  const Tensor& source = tensors_[layer.source];
  const Tensor* joined = layer.joined != 0 ? &tensors_[layer.joined] : nullptr;
  Tensor& result = tensors_[index + 1];
  result.shape(layer.size_for(source.size()), stored_channels(model, index + 1), unit_of(model, index + 1));
  const int rows = result.size().height;
  const int parts = threads != nullptr ? 3 * threads->size() : 1;
  // Rows are quickest to make in pairs.
  const auto start_of = [&](int part) { return std::min((rows + 1) / 2 * part / parts * 2, rows); };
  const auto run_part = [&](int part, int /*worker*/) {
    network_->layers_[index].run(source, joined, result, start_of(part), start_of(part + 1));
  };
  threads != nullptr ? threads->run(parts, run_part) : run_part(0, 0);
}

}  // namespace smashpost::net
