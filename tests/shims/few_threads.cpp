// Preloaded, this lets a program have only $MOST_THREADS threads at once, as `ulimit -u` does for anyone but root.

#include <dlfcn.h>
#include <pthread.h>

#include <atomic>
#include <cerrno>
#include <cstdlib>
#include <memory>

namespace {

std::atomic<int> running = 0;

struct Start {
  void* (*work)(void*);
  void* argument;
};

void* counted(void* given) {
  const std::unique_ptr<Start> start(static_cast<Start*>(given));
  void* result = start->work(start->argument);
  --running;
  return result;
}

}  // namespace

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): the C library's names are reserved ones.
extern "C" int pthread_create(pthread_t* thread, const pthread_attr_t* attributes, void* (*work)(void*),
                              void* argument) noexcept {
  const char* most = std::getenv("MOST_THREADS");
  if (++running > std::atoi(most != nullptr ? most : "0")) {
    --running;
    return EAGAIN;
  }
  const auto real = reinterpret_cast<decltype(&pthread_create)>(dlsym(RTLD_NEXT, "pthread_create"));
  return real(thread, attributes, counted, new (std::nothrow) Start{work, argument});
}
