#include "effects/user_shader/shader_text.h"

#include <algorithm>
#include <charconv>
#include <map>
#include <sstream>

#include "base/error.h"
#include "base/text.h"

namespace smashpost::effects::user_shader {
namespace {

using Words = std::vector<std::string>;

Words words_of(const std::string& line) {
  std::istringstream stream(line);
  return {std::istream_iterator<std::string>(stream), {}};
}

/// A run of `//!` lines, and the text up to the next.
struct Block {
  int line = 0;
  std::vector<Words> header;  ///< Each starts with its keyword.
  std::string body;
  bool orphan = false;
  Words inherited;  ///< The condition of a texture that it binds.

  /// What follows each use of `keyword`.
  [[nodiscard]] Words values(std::string_view keyword) const {
    Words found;
    for (const Words& words : header) {
      if (words[0] == keyword) found.insert(found.end(), words.begin() + 1, words.end());
    }
    return found;
  }
  [[nodiscard]] bool has(std::string_view keyword) const { return !values(keyword).empty(); }
};

std::vector<Block> blocks_of(const std::string& text) {
  std::vector<Block> blocks;
  int number = 0;
  for (const std::string& line : split(text, '\n')) {
    ++number;
    const Words words = trim(line).starts_with("//!") ? words_of(line.substr(line.find("//!") + 3)) : Words{};
    if (!words.empty()) {
      if (blocks.empty() || !blocks.back().body.empty()) blocks.push_back({number});
      blocks.back().header.push_back(words);
    } else if (!blocks.empty()) {
      // libplacebo would start a block at the mark even inside a comment.
      blocks.back().body += replace_all(line, "//!", "// ") + "\n";
    }
  }
  return blocks;
}

/// Each `//!PARAM` at its default. libplacebo 4 has none of its own.
struct Parameters {
  std::map<std::string, std::string> numbers;
  std::string definitions;

  void add(const Block& block) {
    const std::string name = block.values("PARAM").front();
    const Words type = block.values("TYPE");
    Words given;
    for (const std::string& line : split(block.body, '\n')) {
      for (const std::string& word : words_of(line.substr(0, line.find("//")))) given.push_back(word);
    }
    if (given.empty()) throw Error("line {}: the parameter {} has no value", block.line, name);
    if (!type.empty() && type.front() == "ENUM") {
      for (size_t i = 0; i < given.size(); ++i) define(given[i], std::to_string(i), "");
      return define(name, "0", "");
    }
    // Integers stay bare, so that #if can test them.
    const bool bare = !type.empty() && (type.back() == "DEFINE" || type.back() == "int");
    define(name, given.front(), bare ? "" : (type.empty() ? "float" : type.back()));
  }

  void define(const std::string& name, const std::string& value, const std::string& type) {
    numbers[name] = value == "true" ? "1" : (value == "false" ? "0" : value);
    definitions += type.empty() ? fmt::format("#define {} {}\n", name, value)
                                : fmt::format("#define {} {}({})\n", name, type, value);
  }
};

bool is_plane(const std::string& name) { return name.starts_with("LUMA") || name.starts_with("CHROMA"); }

/// NATIVE is the planes joined, with luma in `x`.
bool is_before_rgb(const std::string& name) { return is_plane(name) || name == "NATIVE"; }

std::string stage_name(const std::string& name) { return name == "MAIN" ? "MAINPRESUB" : name; }

bool replaces_picture(const Block& pass) {
  const Words saved = pass.values("SAVE");
  const Words hooks = pass.values("HOOK");
  return saved.empty() || saved[0] == "HOOKED" || std::any_of(hooks.begin(), hooks.end(), [&](const std::string& hook) {
           return stage_name(hook) == stage_name(saved[0]);
         });
}

/// mpv skips a pass that binds a texture which was never made, and libplacebo 4 fails. So such a pass gets a condition.
void skip_orphans(std::vector<Block>& blocks) {
  const Words stages{"HOOKED", "MAIN",   "MAINPRESUB", "RGB",    "LUMA",      "CHROMA",     "CHROMA_SCALED",
                     "NATIVE", "LINEAR", "SIGMOID",    "SCALED", "PREKERNEL", "POSTKERNEL", "OUTPUT"};
  std::map<std::string, Words> made;  // Each texture's condition, which is empty for always.
  for (const std::string& name : stages) made[name] = {};
  for (const Block& block : blocks) {
    for (const char* keyword : {"TEXTURE", "BUFFER", "SAVE"}) {
      if (!block.has(keyword)) continue;
      const auto [entry, is_new] = made.try_emplace(block.values(keyword)[0], block.values("WHEN"));
      if (!is_new && entry->second != block.values("WHEN")) entry->second.clear();
    }
  }
  for (Block& block : blocks) {
    for (const std::string& name : block.values("BIND")) {
      if (!made.contains(name)) {
        block.orphan = true;
      } else if (!block.has("WHEN") && !made[name].empty()) {
        block.inherited = made[name];
      }
    }
  }
}

std::string header_line(Words words, const Parameters& parameters) {
  const bool formula = words[0] == "WHEN" || words[0] == "WIDTH" || words[0] == "HEIGHT";
  for (size_t i = 1; i < words.size(); ++i) {
    std::string& word = words[i];
    if (words[0] == "SAVE") word = stage_name(word);
    if (formula && word == "=") word = "- !";
    if (formula && parameters.numbers.contains(word)) {
      const std::string& value = parameters.numbers.at(word);
      word = value.starts_with('-') ? "0 " + value.substr(1) + " -" : "0" + value;  // A number starts with a digit.
    }
  }
  return words == Words{"SAVE", "HOOKED"} ? "" : "//!" + join(words, " ") + "\n";
}

}  // namespace

ShaderText::ShaderText(std::string path_given, std::string text, int number)
    : path(std::move(path_given)), original(std::move(text)) {
  std::vector<Block> blocks = blocks_of(original);
  skip_orphans(blocks);
  Parameters parameters;
  try {
    for (const Block& block : blocks) {
      if (block.has("PARAM")) parameters.add(block);
    }
  } catch (const Error& error) {
    throw Error("{}: {}", path, error.what());
  }
  for (const Block& block : blocks) {
    if (block.has("PARAM")) continue;
    const Words hooks = block.values("HOOK");
    for (const Words& words : block.header) {
      if (words[0] != "DESC" && (words[0] != "WHEN" || !block.orphan)) rewritten += header_line(words, parameters);
    }
    if (!hooks.empty()) {
      const std::string mark = fmt::format("[pass {} of shader {}]", passes.size(), number);
      const std::string place = fmt::format("line {}", block.line);
      passes.push_back({mark,
                        block.has("DESC") ? fmt::format("\"{}\" ({})", join(block.values("DESC"), " "), place) : place,
                        block.has("WHEN") && !block.orphan});
      if (block.orphan) rewritten += "//!WHEN 0\n";
      if (!block.orphan && !block.inherited.empty())
        rewritten += header_line(words_of("WHEN " + join(block.inherited, " ")), parameters);
      // The compiler then counts lines as the user's editor does.
      rewritten +=
          fmt::format("//!DESC {}\n{}#line {}\n", mark, parameters.definitions, block.line + block.header.size());
      const Words binds = block.values("BIND");
      const std::string sizes = join(block.values("WHEN"), " ") + join(block.values("WIDTH"), " ");
      hooks_scaler = hooks_scaler || std::any_of(hooks.begin(), hooks.end(), [](const std::string& stage) {
                       return stage == "PREKERNEL" || stage == "POSTKERNEL" || stage == "SCALED";
                     });
      scales = scales || hooks_scaler || (replaces_picture(block) && (block.has("WIDTH") || block.has("HEIGHT"))) ||
               sizes.find("OUTPUT.") != std::string::npos;
      needs_planes = needs_planes || std::all_of(hooks.begin(), hooks.end(), is_plane) ||
                     std::any_of(binds.begin(), binds.end(), is_plane);
      hooks_planes = hooks_planes || std::any_of(hooks.begin(), hooks.end(), is_before_rgb) ||
                     std::any_of(binds.begin(), binds.end(), is_before_rgb);
    }
    rewritten += block.body;
  }
  if (passes.empty()) throw Error("{}: this is not an mpv user shader: it has no //!HOOK line", path);
}

void ShaderText::fail(const std::string& errors) const {
  const std::vector<std::string> lines = split(errors, '\n');
  for (const std::string& line : lines) {
    // shaderc writes `input:12: error: cause`, and glslang `ERROR: 0:12: cause`.
    for (const std::string_view mark : {"input:", "ERROR: 0:"}) {
      const size_t start = line.find(mark);
      if (start == std::string::npos || line.starts_with('[')) continue;  // Those with [ list the source.
      int number = 0;
      const auto [rest, error] = std::from_chars(line.data() + start + mark.size(), line.data() + line.size(), number);
      if (error == std::errc()) throw Error("{}: line {}{}", path, number, rest);
    }
  }
  // A fault in a //! line quotes the words at fault.
  const std::vector<std::string> quoted = split(lines.front(), '\'');
  const size_t place = quoted.size() > 2 ? original.find(quoted[1]) : std::string::npos;
  if (place == std::string::npos) throw Error("{}: {}", path, lines.front());
  throw Error("{}: line {}: {}", path, std::count(original.data(), original.data() + place, '\n') + 1, lines.front());
}

}  // namespace smashpost::effects::user_shader
