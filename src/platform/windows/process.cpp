#include "platform/process.h"

#include <fcntl.h>
#include <io.h>

#include <algorithm>
#include <atomic>
#include <cstdio>
#include <thread>

#include "platform/files.h"
#include "platform/windows/wide.h"
// After windows.h, which they need.
#include <shellapi.h>
#include <shlwapi.h>

namespace smashpost::platform {
namespace {

std::atomic<bool> caught = false;
std::function<void()> signal_handler;

BOOL WINAPI on_console_event(DWORD /*event*/) {
  if (caught.exchange(true)) return FALSE;
  std::thread(signal_handler).detach();
  // This has a thread of its own. A closed window ends the process once it returns, so it waits for the clean-up.
  for (int i = 0; i < 40; ++i) {
    CancelIoEx(GetStdHandle(STD_INPUT_HANDLE), nullptr);
    Sleep(100);
  }
  return TRUE;
}

bool is_console(DWORD stream) {
  DWORD mode = 0;
  return GetConsoleMode(GetStdHandle(stream), &mode) != 0;
}

/// The names that `word` matches in its last part, sorted; or else `word` itself.
std::vector<std::string> expanded(const std::string& word) {
  const size_t start = word.find_last_of(kSeparators) + 1;
  const std::string folder = word.substr(0, start);
  if (word.find_first_of("*?", start) == std::string::npos) return {word};
  const std::wstring pattern = widen(word.substr(start));
  std::vector<std::string> matches;
  for (const std::string& name : names_in(folder.empty() ? "." : folder).value_or(matches)) {
    if (!name.starts_with('.') && PathMatchSpecW(widen(name).c_str(), pattern.c_str()) != 0)
      matches.push_back(folder + name);
  }
  std::sort(matches.begin(), matches.end());
  return matches.empty() ? std::vector{word} : matches;
}

}  // namespace

std::vector<std::string> start_program(int /*argc*/, char** /*argv*/) {
  for (FILE* stream : {stdin, stdout, stderr}) _setmode(_fileno(stream), O_BINARY);
  int count = 0;
  wchar_t** given = CommandLineToArgvW(GetCommandLineW(), &count);
  std::vector<std::string> words;
  for (int i = 1; i < count; ++i) {
    std::string word = narrow(given[i]);
    // "C:\My videos\" comes with a quote in place of its last backslash.
    if (word.ends_with('"') && word.find('"') + 1 == word.size() && word.find('\\') != std::string::npos)
      word.pop_back();
    for (std::string& name : expanded(word)) words.push_back(std::move(name));
  }
  LocalFree(given);
  return words;
}

int process_id() { return static_cast<int>(GetCurrentProcessId()); }

std::string program_name() {
  const std::string path =
      narrow(text_from([](wchar_t* text, DWORD size) { return GetModuleFileNameW(nullptr, text, size); }));
  const std::string name = name_key(path.substr(path.rfind('\\') + 1));
  return name.substr(0, name.rfind(".exe"));
}

void stay_loaded() {
  HMODULE module = nullptr;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                     reinterpret_cast<LPCWSTR>(&caught), &module);
}

void* vulkan_function(const char* name) {
  static const HMODULE kLoader = LoadLibraryExW(L"vulkan-1.dll", nullptr, LOAD_LIBRARY_SEARCH_DEFAULT_DIRS);
  return kLoader != nullptr ? reinterpret_cast<void*>(GetProcAddress(kLoader, name)) : nullptr;
}

void catch_signals(std::function<void()> on_signal) {
  signal_handler = std::move(on_signal);
  SetConsoleCtrlHandler(on_console_event, TRUE);
}

void end_by_signal() {
  std::fflush(nullptr);
  ExitProcess(STATUS_CONTROL_C_EXIT);
}

std::optional<int> terminal_columns() {
  if (!is_console(STD_ERROR_HANDLE)) return std::nullopt;
  CONSOLE_SCREEN_BUFFER_INFO screen{};
  GetConsoleScreenBufferInfo(GetStdHandle(STD_ERROR_HANDLE), &screen);
  return screen.dwSize.X;
}

void write_to_stderr(std::string_view text) {
  if (is_console(STD_ERROR_HANDLE)) {
    const std::wstring wide = widen(text);
    DWORD count = 0;
    WriteConsoleW(GetStdHandle(STD_ERROR_HANDLE), wide.data(), static_cast<DWORD>(wide.size()), &count, nullptr);
  } else {
    std::fwrite(text.data(), 1, text.size(), stderr);
    std::fflush(stderr);
  }
}

void hold_own_window() {
  DWORD process = 0;
  if (!is_console(STD_INPUT_HANDLE) || !is_console(STD_ERROR_HANDLE) || GetConsoleProcessList(&process, 1) != 1) return;
  write_to_stderr("\nPress Enter to close this window.");
  _setmode(_fileno(stdin), O_TEXT);
  std::getchar();
}

}  // namespace smashpost::platform
