#pragma once

#include "studio/session.h"

// Each of these asks for a file's name, and then writes the file.

namespace smashpost::studio {

void export_part(Session& session, Export::Part part);
void save_look(Session& session);
void save_settings(Session& session);
void save_timeline(Session& session);
/// Makes the stage LUT between a screenshot and its edited copy, and shows it on the screenshot.
void fit_lut(Session& session, const std::string& before, const std::string& after);
/// Puts the command for the marked range, or else for the whole input, on the clipboard.
void copy_command(Session& session);

}  // namespace smashpost::studio
