#pragma once

#include <cstddef>

namespace smashpost {

/// Zeroed memory that costs nothing until it is touched. It has huge pages where the system has them, since scattered
/// reads would thrash the TLB.
void* reserve_pages(size_t bytes);
void release_pages(void* memory, size_t bytes);

}  // namespace smashpost
