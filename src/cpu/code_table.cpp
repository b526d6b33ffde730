#include "cpu/code_table.h"

#include <sys/mman.h>

#include <atomic>
#include <new>
#include <numeric>

#include "cpu/kernels/codes.h"
#include "cpu/kernels/colour.h"

namespace smashpost::cpu {
namespace {

constexpr size_t kTableBytes = sizeof(int32_t) * entry_index(1 << 24);

int32_t* map_zeros() {
  void* memory = mmap(nullptr, kTableBytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  madvise(memory, kTableBytes, MADV_HUGEPAGE);  // Lookups are scattered; small pages would thrash the TLB.
  return static_cast<int32_t*>(memory);
}

}  // namespace

bool CodeTable::suits(const Plan& plan) {
  const bool same_codes =
      plan.input.rgb_to_codes() == plan.output.rgb_to_codes() && plan.input.linear == plan.output.linear;
  return !plan.period.is_instant() && !Program::needs_place(plan) && (!plan.hud || same_codes);
}

CodeTable::CodeTable(const Plan& plan)
    : deep_(plan.input.layout->depth > 8),
      to_rgb_(Affine::scaling(grey(deep_ ? 4 : 1)).then(plan.input.codes_to_rgb())),
      to_codes_(
          plan.output.rgb_to_codes().then(Affine::scaling(grey(deep_ && plan.output.layout->depth == 8 ? 4 : 1)))),
      keeps_excess_(plan.keeps_excess()),
      program_(plan.steps, 8),
      entries_(map_zeros()) {}

CodeTable::~CodeTable() { munmap(entries_, kTableBytes); }

void CodeTable::look_up(const int32_t* keys, int n, int32_t* entries, Scratch& scratch) {
  if (code_kernels().look_up(entries_, keys, n, entries)) return;
  for (int i = 0; i < n; ++i) {
    if (entries[i] != 0) continue;
    const std::atomic_ref<int32_t> entry(entries_[entry_index(keys[i])]);
    if (entry.load(std::memory_order_relaxed) == 0) bake_run(keys[i] & ~(kBakedRun - 1), scratch);
    entries[i] = entry.load(std::memory_order_relaxed);
  }
}

void CodeTable::bake_run(int32_t first_key, Scratch& scratch) {
  const ColourKernels& colour = colour_kernels();
  const Row source = scratch.run[0];
  const Row row = scratch.run[1];
  std::iota(source[0], source[0] + kBakedRun, static_cast<float>(first_key & 0xFF));
  std::fill_n(source[1], kBakedRun, static_cast<float>(first_key >> 8 & 0xFF));
  std::fill_n(source[2], kBakedRun, static_cast<float>(first_key >> 16));
  colour.affine(source, to_rgb_, kBakedRun, source);
  colour.clip(source, 1, kBakedRun, row);
  program_.run({row, kBakedRun, scratch.run_spare});
  colour.clip(row, 1, kBakedRun, row);
  if (keeps_excess_) colour.restore_excess(source, kBakedRun, row);
  colour.affine(row, to_codes_, kBakedRun, row);
  (deep_ ? code_kernels().make_deep_entries : code_kernels().make_entries)(row, kBakedRun,
                                                                           entries_ + entry_index(first_key));
}

}  // namespace smashpost::cpu
