#pragma once

#include "studio/session.h"
#include "studio/window.h"

namespace smashpost::studio {

/// Something that the user can do. The menus and the keys are both made from one table of these.
struct Action {
  std::string menu;
  std::string label;
  SDL_Keycode key;
  int modifiers;
  std::function<void()> run;
  bool enabled = true;
  bool ticked = false;

  /// Such as `Ctrl+E`.
  [[nodiscard]] std::string key_name() const;
};

/// Every action, as the session now stands.
std::vector<Action> actions_of(Session& session);
void draw_menus(Session& session);
void press_key(Session& session, const SDL_KeyboardEvent& event);
/// Ends the session, but asks first about a running export or unsaved edits.
void ask_to_close(Session& session);

}  // namespace smashpost::studio
