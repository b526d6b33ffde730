#include "base/pages.h"

#include <sys/mman.h>

#include <new>

namespace smashpost {

void* reserve_pages(size_t bytes) {
  void* memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  madvise(memory, bytes, MADV_HUGEPAGE);
  return memory;
}

void release_pages(void* memory, size_t bytes) { munmap(memory, bytes); }

}  // namespace smashpost
