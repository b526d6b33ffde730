#include <cstdint>

#include "base/error.h"
#include "config/config.h"
#include "config/table.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace smashpost;
  std::string dumped;
  try {
    dumped = dump_config(resolve_settings(read_config({reinterpret_cast<const char*>(data), size}, "/", Log()), Log()));
  } catch (const Error&) {
    return 0;
  }
  read_config(dumped, "/", Log());  // What it wrote, it must take.
  return 0;
}
