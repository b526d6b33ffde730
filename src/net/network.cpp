#include "net/network.h"

namespace smashpost::net {

Network::Network(Model model) : model_(std::move(model)), outputs_(model_.outputs()) {
  for (int i = 0; i < std::ssize(model_.layers); ++i) layers_.emplace_back(model_, i);
}

Tensor& Workspace::input(Size size) {
  tensors_[0].shape(size, stored_channels(network_->model_, 0), unit_of(network_->model_, 0));
  return tensors_[0];
}

void Workspace::run(ThreadPool* threads) {
  const Model& model = network_->model_;
  for (int i = 0; i < std::ssize(model.layers); ++i) {
    const Layer& layer = model.layers[i];
    const Tensor& source = tensors_[layer.source];
    const Tensor* joined = layer.joined != 0 ? &tensors_[layer.joined] : nullptr;
    Tensor& result = tensors_[i + 1];
    result.shape(layer.size_for(source.size()), stored_channels(model, i + 1), unit_of(model, i + 1));
    const int rows = result.size().height;
    const int parts = threads != nullptr ? 3 * threads->size() : 1;
    const auto run_part = [&](int part, int /*worker*/) {
      network_->layers_[i].run(source, joined, result, rows * part / parts, rows * (part + 1) / parts);
    };
    threads != nullptr ? threads->run(parts, run_part) : run_part(0, 0);
  }
}

}  // namespace smashpost::net
