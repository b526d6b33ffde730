#include "platform/memory.h"

#include <malloc.h>
#include <sched.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <new>
#include <thread>

namespace smashpost::platform {
namespace {

constexpr size_t kHugePage = size_t{2} << 20;

size_t whole_pages(size_t bytes) { return (bytes + kHugePage - 1) / kHugePage * kHugePage; }

}  // namespace

void* reserve_pages(size_t bytes) {
  // One page more is mapped, so that the memory can start at a huge page's edge.
  const size_t size = whole_pages(bytes);
  void* mapped =
      mmap(nullptr, size + kHugePage, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();
  const size_t ahead = whole_pages(reinterpret_cast<uintptr_t>(mapped)) - reinterpret_cast<uintptr_t>(mapped);
  char* memory = static_cast<char*>(mapped) + ahead;
  if (ahead > 0) munmap(mapped, ahead);
  munmap(memory + size, kHugePage - ahead);
  madvise(memory, size, MADV_HUGEPAGE);
  return memory;
}

void release_pages(void* memory, size_t bytes) { munmap(memory, whole_pages(bytes)); }

int64_t physical_memory() { return int64_t{sysconf(_SC_PHYS_PAGES)} * sysconf(_SC_PAGESIZE); }

int core_count() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof(cores), &cores) == 0) return CPU_COUNT(&cores);
  return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

void keep_freed_blocks(int bytes) {
  mallopt(M_MMAP_THRESHOLD, bytes);
  mallopt(M_TRIM_THRESHOLD, 256 << 20);
}

}  // namespace smashpost::platform
