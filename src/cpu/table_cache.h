#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "cpu/tables.h"
#include "lut/mix.h"
#include "step/step.h"

namespace smashpost::cpu {

/// Keeps the tables that colour effects were folded into, so that a new value remakes only those that it touches.
class TableCache {
 public:
  /// Names a run of curves: each is by its step, and by how many curves that step had folded before it.
  struct Curves {
    std::vector<std::pair<Step, int>> parts;
    Precision precision = Precision::kUsual;

    bool operator==(const Curves& other) const {
      const auto same = [](const auto& a, const auto& b) { return a.second == b.second && a.first.equals(b.first); };
      return precision == other.precision && std::ranges::equal(parts, other.parts, same);
    }
  };

  std::shared_ptr<const CurveTable> curve(const Curves& name, const std::function<Rgb(Rgb)>& function) {
    return find_or_make(curves_, name, function, name.precision);
  }
  /// Each is null where the LUT has no such part.
  std::shared_ptr<const ShaperTable> shaper(const SharedLut& lut) {
    return lut->shaper ? find_or_make(shapers_, lut, *lut->shaper) : nullptr;
  }
  std::shared_ptr<const CubeTable> cube(const SharedLut& lut) {
    return lut->cube ? find_or_make(cubes_, lut, *lut->cube) : nullptr;
  }

  /// Frees the tables that no program holds.
  void sweep() {
    const auto unused = [](const auto& entry) { return entry.second.use_count() == 1; };
    std::erase_if(curves_, unused);
    std::erase_if(shapers_, unused);
    std::erase_if(cubes_, unused);
  }

 private:
  template <typename Key, typename Table>
  using Entries = std::vector<std::pair<Key, std::shared_ptr<const Table>>>;

  template <typename Key, typename Table, typename... Arguments>
  static std::shared_ptr<const Table> find_or_make(Entries<Key, Table>& entries, const Key& key,
                                                   const Arguments&... arguments) {
    for (const auto& [own, table] : entries) {
      if (own == key) return table;
    }
    return entries.emplace_back(key, std::make_shared<const Table>(arguments...)).second;
  }

  Entries<Curves, CurveTable> curves_;
  Entries<SharedLut, ShaperTable> shapers_;
  Entries<SharedLut, CubeTable> cubes_;
};

}  // namespace smashpost::cpu
