#include "platform/windows/wide.h"
// After windows.h, which it needs.
#include <shlwapi.h>

// The file that users drop things on. It hands them to `smashpost drop` in a window of its own. A .bat file would take
// the & and % in their names for commands.

int WINAPI wWinMain(HINSTANCE /*self*/, HINSTANCE /*earlier*/, wchar_t* /*arguments*/, int /*shown*/) {
  const std::wstring own =
      smashpost::platform::text_from([](wchar_t* text, DWORD size) { return GetModuleFileNameW(nullptr, text, size); });
  const std::wstring program = own.substr(0, own.rfind(L'\\')) + L"\\smashpost.exe";
  std::wstring command = L"smashpost drop -- " + std::wstring(PathGetArgsW(GetCommandLineW()));
  STARTUPINFOW start{sizeof(start)};
  PROCESS_INFORMATION child{};
  if (CreateProcessW(program.c_str(), command.data(), nullptr, nullptr, TRUE, 0, nullptr, nullptr, &start, &child) ==
      0) {
    MessageBoxW(nullptr, L"smashpost.exe is not beside this file. Unpack the whole zip first.", L"smashpost",
                MB_ICONERROR);
    return 1;
  }
  DWORD status = 1;
  WaitForSingleObject(child.hProcess, INFINITE);
  GetExitCodeProcess(child.hProcess, &status);
  return static_cast<int>(status);
}
