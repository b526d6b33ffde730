#pragma once

#include <vector>

#include "base/executor.h"
#include "net/convolution.h"

namespace smashpost::net {

/// A model that is ready to run on the CPU. It never changes, so any number of threads may share one.
class Network {
 public:
  explicit Network(Model model);
  /// From one of the files in weights/.
  explicit Network(std::string_view name) : Network(Model::parse(weights_file(name))) {}

  [[nodiscard]] const Model& model() const { return model_; }

 private:
  friend class Workspace;
  friend class RowStream;

  Model model_;
  std::vector<Convolution> layers_;
  std::vector<int> outputs_;
};

/// The tensors of one run of a network. Keep it from run to run, and their memory is used again.
class Workspace {
 public:
  explicit Workspace(const Network& network) : network_(&network), tensors_(network.layers_.size() + 1) {}

  /// The tensor to fill before run().
  Tensor& input(Size size);
  /// With `threads`, each layer's rows are shared among them.
  void run(const Executor* threads = nullptr);
  /// Runs only the layers that one output needs and that have not run since input(), and returns that output.
  const Tensor& run_for(int index);
  /// It may have more channels than the model gives it. Those are zero.
  [[nodiscard]] const Tensor& output(int index = 0) const { return tensors_[network_->outputs_.at(index)]; }

 private:
  void run_layer(int index, const Executor* threads);

  const Network* network_;
  std::vector<Tensor> tensors_;
  std::vector<bool> made_;  ///< For each tensor, whether run_for() has made it from the present input.
};

}  // namespace smashpost::net
