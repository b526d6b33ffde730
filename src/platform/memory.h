#pragma once

#include <cstddef>
#include <cstdint>

namespace smashpost::platform {

/// Zeroed memory that costs nothing until it is touched. It has huge pages where the system has them, since scattered
/// reads would thrash the TLB.
void* reserve_pages(size_t bytes);
void release_pages(void* memory, size_t bytes);

int64_t physical_memory();
/// The cores that this process may use.
int core_count();

/// Freed blocks up to this size stay in the heap for the next to ask, where the system lets a program choose.
void keep_freed_blocks(int bytes);

}  // namespace smashpost::platform
