#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>

namespace smashpost::cpu {

/// The coefficients, lowest power first, of the polynomial through `function` at the Chebyshev nodes of `low`..`high`.
template <size_t Count, typename Function>
std::array<float, Count> fit_polynomial(Function function, double low, double high) {
  std::array<double, Count> x{};
  std::array<double, Count> c{};
  for (size_t i = 0; i < Count; ++i) {
    x[i] = std::lerp(low, high, 0.5 + 0.5 * std::cos(std::numbers::pi * (static_cast<double>(i) + 0.5) / Count));
    c[i] = function(x[i]);
  }
  // Newton's divided differences, then his form multiplied out.
  for (size_t order = 1; order < Count; ++order) {
    for (size_t i = Count - 1; i >= order; --i) c[i] = (c[i] - c[i - 1]) / (x[i] - x[i - order]);
  }
  for (size_t k = Count - 1; k-- > 0;) {
    for (size_t i = k; i + 1 < Count; ++i) c[i] -= x[k] * c[i + 1];
  }
  std::array<float, Count> coefficients{};
  for (size_t i = 0; i < Count; ++i) coefficients[i] = static_cast<float>(c[i]);
  return coefficients;
}

}  // namespace smashpost::cpu
