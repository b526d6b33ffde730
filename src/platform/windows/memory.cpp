#include "platform/memory.h"

#include <algorithm>
#include <new>
#include <thread>

#include "platform/windows/wide.h"

namespace smashpost::platform {

void* reserve_pages(size_t bytes) {
  void* memory = VirtualAlloc(nullptr, bytes, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE);
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

void release_pages(void* memory, size_t /*bytes*/) { VirtualFree(memory, 0, MEM_RELEASE); }

int64_t physical_memory() {
  MEMORYSTATUSEX status{sizeof(status)};
  GlobalMemoryStatusEx(&status);
  return static_cast<int64_t>(status.ullTotalPhys);
}

int core_count() { return std::max(1, static_cast<int>(std::thread::hardware_concurrency())); }

void keep_freed_blocks(int /*bytes*/) {}

}  // namespace smashpost::platform
