#include "platform/process.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <semaphore.h>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <thread>

namespace smashpost::platform {
namespace {

std::atomic<int> caught = 0;
sem_t signalled;

}  // namespace

std::vector<std::string> start_program(int argc, char** argv) {
  // A file that is opened later would take the number of a closed stream, and get the messages. Each is opened the
  // wrong way round, so that using it still fails.
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
  return {argv + 1, argv + argc};
}

int process_id() { return getpid(); }

std::string program_name() { return program_invocation_short_name; }

void stay_loaded() {}  // The libraries are linked with -z nodelete.

void* vulkan_function(const char* name) {
  static void* const kLoader = dlopen("libvulkan.so.1", RTLD_NOW | RTLD_LOCAL);
  return kLoader != nullptr ? dlsym(kLoader, name) : nullptr;
}

void catch_signals(std::function<void()> on_signal) {
  // A closed pipe and a file size limit then come back as write errors, with a message.
  signal(SIGPIPE, SIG_IGN);
  signal(SIGXFSZ, SIG_IGN);
  sem_init(&signalled, 0, 0);
  try {
    std::thread([on_signal = std::move(on_signal)] {
      TEMP_FAILURE_RETRY(sem_wait(&signalled));
      on_signal();
    }).detach();
  } catch (const std::system_error&) {
    return;  // With no thread to be had, a signal ends the program at once.
  }
  struct sigaction action {};
  action.sa_handler = [](int number) {
    caught = number;
    sem_post(&signalled);
  };
  action.sa_flags = SA_RESETHAND | SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  if (signal(SIGHUP, SIG_IGN) != SIG_IGN) sigaction(SIGHUP, &action, nullptr);  // nohup has asked to ignore it.
}

void end_by_signal() { raise(caught); }

std::optional<int> terminal_columns() {
  if (isatty(STDERR_FILENO) == 0) return std::nullopt;
  winsize window{};
  ioctl(STDERR_FILENO, TIOCGWINSZ, &window);
  return window.ws_col;
}

void write_to_stderr(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

void hold_own_window() {}

}  // namespace smashpost::platform
