#include "studio/input.h"

#include <array>
#include <memory>

namespace smashpost::studio {
namespace {

/// The keys that ImGui needs to edit text.
constexpr std::array<std::pair<ImGuiKey, SDL_Scancode>, 15> kEditingKeys{{{ImGuiKey_Tab, SDL_SCANCODE_TAB},
                                                                          {ImGuiKey_LeftArrow, SDL_SCANCODE_LEFT},
                                                                          {ImGuiKey_RightArrow, SDL_SCANCODE_RIGHT},
                                                                          {ImGuiKey_Home, SDL_SCANCODE_HOME},
                                                                          {ImGuiKey_End, SDL_SCANCODE_END},
                                                                          {ImGuiKey_Delete, SDL_SCANCODE_DELETE},
                                                                          {ImGuiKey_Backspace, SDL_SCANCODE_BACKSPACE},
                                                                          {ImGuiKey_Enter, SDL_SCANCODE_RETURN},
                                                                          {ImGuiKey_Escape, SDL_SCANCODE_ESCAPE},
                                                                          {ImGuiKey_A, SDL_SCANCODE_A},
                                                                          {ImGuiKey_C, SDL_SCANCODE_C},
                                                                          {ImGuiKey_V, SDL_SCANCODE_V},
                                                                          {ImGuiKey_X, SDL_SCANCODE_X},
                                                                          {ImGuiKey_Y, SDL_SCANCODE_Y},
                                                                          {ImGuiKey_Z, SDL_SCANCODE_Z}}};

void set_key(ImGuiIO& io, SDL_Scancode code, Uint16 modifiers, bool is_down) {
  const bool control = (modifiers & KMOD_CTRL) != 0;
  const bool shift = (modifiers & KMOD_SHIFT) != 0;
#if IMGUI_VERSION_NUM < 18900
  io.KeysDown[code] = is_down;
  io.KeyCtrl = control;
  io.KeyShift = shift;
#else
  io.AddKeyEvent(ImGuiMod_Ctrl, control);
  io.AddKeyEvent(ImGuiMod_Shift, shift);
  for (const auto& [key, own_code] : kEditingKeys) {
    if (own_code == code) io.AddKeyEvent(key, is_down);
  }
#endif
}

/// Has an input method show its candidates at the text cursor.
[[maybe_unused]] void place_candidates(int x, int y) {
  SDL_Rect cursor{x, y, 1, static_cast<int>(ImGui::GetTextLineHeight())};
  SDL_SetTextInputRect(&cursor);
}

}  // namespace

void connect_input() {
  ImGuiIO& io = ImGui::GetIO();
#if IMGUI_VERSION_NUM < 18900
  for (const auto& [key, code] : kEditingKeys) io.KeyMap[key] = code;
#else
  io.ConfigInputTrickleEventQueue = false;  // The event loop already gives each click and key a frame of its own.
#endif
#if IMGUI_VERSION_NUM < 18700
  io.ImeSetInputScreenPosFn = place_candidates;
#elif IMGUI_VERSION_NUM < 19100
  io.SetPlatformImeDataFn = [](ImGuiViewport*, ImGuiPlatformImeData* data) {
    place_candidates(data->InputPos.x, data->InputPos.y);
  };
#elif IMGUI_VERSION_NUM >= 19110
  ImGui::GetPlatformIO().Platform_SetImeDataFn = [](ImGuiContext*, ImGuiViewport*, ImGuiPlatformImeData* data) {
    place_candidates(data->InputPos.x, data->InputPos.y);
  };
#endif
  io.SetClipboardTextFn = [](void*, const char* text) { SDL_SetClipboardText(text); };
  io.GetClipboardTextFn = [](void*) -> const char* {
    static std::unique_ptr<char, decltype(&SDL_free)> text(nullptr, SDL_free);
    text.reset(SDL_GetClipboardText());
    return text.get();
  };
}

bool pass_to_imgui(const SDL_Event& event) {
  ImGuiIO& io = ImGui::GetIO();
  if (event.type == SDL_MOUSEMOTION) io.MousePos = ImVec2(event.motion.x, event.motion.y);
  if (event.type == SDL_MOUSEWHEEL) io.MouseWheel += static_cast<float>(event.wheel.y);
  if (event.type == SDL_TEXTINPUT) io.AddInputCharactersUTF8(event.text.text);
  if (event.type == SDL_MOUSEBUTTONDOWN || event.type == SDL_MOUSEBUTTONUP) {
    const int button = event.button.button == SDL_BUTTON_LEFT ? 0 : event.button.button == SDL_BUTTON_RIGHT ? 1 : 2;
    io.MouseDown[button] = event.type == SDL_MOUSEBUTTONDOWN;
    return true;
  }
  if (event.type != SDL_KEYDOWN && event.type != SDL_KEYUP) return false;
  // A scancode is a place on a US keyboard, so a letter goes by what it types. Other alphabets keep their places.
  const SDL_Keycode key = event.key.keysym.sym;
  const bool is_letter = key >= SDLK_a && key <= SDLK_z;
  const auto code = is_letter ? static_cast<SDL_Scancode>(SDL_SCANCODE_A + key - SDLK_a) : event.key.keysym.scancode;
  set_key(io, code == SDL_SCANCODE_KP_ENTER ? SDL_SCANCODE_RETURN : code, event.key.keysym.mod,
          event.type == SDL_KEYDOWN);
  return true;
}

bool pressed(ImGuiKey key) {
#if IMGUI_VERSION_NUM < 18900
  return ImGui::IsKeyPressed(ImGui::GetKeyIndex(key), false);
#else
  return ImGui::IsKeyPressed(key, false);
#endif
}

}  // namespace smashpost::studio
