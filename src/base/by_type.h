#pragma once

#include <any>
#include <typeindex>
#include <unordered_map>

namespace smashpost {

/// One value of each type that is asked for. It lets a lower folder carry what only a higher one understands.
class ByType {
 public:
  /// A default value is made on first use. References stay valid.
  template <typename T>
  T& of() {
    std::any& value = values_[typeid(T)];
    if (!value.has_value()) value.emplace<T>();
    return std::any_cast<T&>(value);
  }

  template <typename T>
  [[nodiscard]] const T& of() const {
    static const T kDefault{};
    const auto found = values_.find(typeid(T));
    return found == values_.end() ? kDefault : std::any_cast<const T&>(found->second);
  }

 private:
  // Not a std::map: MinGW's order of types is not consistent once some are in unnamed namespaces.
  std::unordered_map<std::type_index, std::any> values_;
};

}  // namespace smashpost
