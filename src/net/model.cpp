#include "net/model.h"

#include <cmath>
#include <cstring>

#include "base/error.h"

namespace smashpost::net {
namespace {

class Fields {
 public:
  explicit Fields(std::string_view bytes) : rest_(bytes) {}

  template <typename T>
  T next() {
    if (rest_.size() < sizeof(T)) throw Error("the network's file is cut short");
    T value;
    std::memcpy(&value, rest_.data(), sizeof(T));
    rest_.remove_prefix(sizeof(T));
    return value;
  }

  int between(int least, int most) {
    const auto value = next<int32_t>();
    if (value < least || value > most) throw Error("the network's file is damaged");
    return value;
  }

  float half() {
    const auto bits = next<uint16_t>();
    const int exponent = bits >> 10 & 31;
    const auto mantissa = static_cast<float>((bits & 1023) + (exponent > 0 ? 1024 : 0));
    return std::ldexp((bits & 0x8000) != 0 ? -mantissa : mantissa, std::max(exponent, 1) - 25);
  }

 private:
  std::string_view rest_;
};

}  // namespace

Model Model::parse(std::string_view bytes) {
  constexpr int kMost = 256;
  if (!bytes.starts_with("SPNW")) throw Error("this is not a network's file");
  Fields fields(bytes.substr(4));
  fields.between(1, 1);
  const int count = fields.between(1, kMost);
  Model model{fields.between(1, kMost), fields.next<float>()};
  for (int i = 0; i < count; ++i) {
    Layer layer{fields.between(0, i),     fields.between(0, i),      fields.between(1, 4), fields.between(1, 2),
                fields.between(1, kMost), fields.between(0, 1) == 1, fields.next<float>()};
    if (layer.joined != 0 && model.channels_of(layer.joined) != layer.channels)
      throw Error("the network's file is damaged");
    layer.weights.resize(layer.channels * layer.kernel * layer.kernel * model.channels_of(layer.source));
    for (float& weight : layer.weights) weight = fields.half();
    layer.biases.resize(layer.channels);
    for (float& bias : layer.biases) bias = fields.next<float>();
    model.layers.push_back(std::move(layer));
  }
  return model;
}

std::vector<int> Model::outputs() const {
  std::vector<int> unread;
  for (int tensor = 1; tensor <= std::ssize(layers); ++tensor) {
    const auto reads = [&](const Layer& layer) { return layer.source == tensor || layer.joined == tensor; };
    if (std::none_of(layers.begin(), layers.end(), reads)) unread.push_back(tensor);
  }
  return unread;
}

}  // namespace smashpost::net
