#pragma once

#include <SDL.h>
#include <imgui.h>

// Carries SDL's mouse, keys and clipboard to Dear ImGui, whose releases from 1.89 take keys in a newer way.
namespace smashpost::studio {

/// Call it once, after ImGui's context is made.
void connect_input();
/// Returns true for an event that a frame should follow at once.
bool pass_to_imgui(const SDL_Event& event);
/// Whether the key went down in this frame. It must be one of the keys that edit text, such as Enter or Escape.
bool pressed(ImGuiKey key);

}  // namespace smashpost::studio
