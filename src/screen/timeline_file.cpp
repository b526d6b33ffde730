// Reads and writes a timeline as JSON.

#include <map>
#include <nlohmann/json.hpp>
#include <sstream>

#include "base/file.h"
#include "base/limits.h"
#include "base/path.h"
#include "base/text.h"
#include "options/option.h"
#include "screen/stage/atlas.h"
#include "screen/timeline.h"

namespace smashpost {
namespace {

using Json = nlohmann::ordered_json;
constexpr int kTimelineVersion = 1;

/// A key may be written in any case, and with `-` for `_`.
std::string plain_key(const std::string& key) { return replace_all(lower_case(key), "-", "_"); }

/// A parsed file, which knows the line that each value is on.
class TimelineReader {
 public:
  explicit TimelineReader(const std::string& path) : path_(path), text_(read_text_file(path)) {
    std::istringstream stream(text_);
    std::string list;
    int index = -1;
    const auto note_line = [&](int depth, Json::parse_event_t event, const Json& value) {
      using Event = Json::parse_event_t;
      const auto place = static_cast<size_t>(stream.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in));
      if (depth > 8) fail_at(place, "this is nested too deeply to be a timeline");
      if (event == Event::key && depth == 1) {
        places_[list = plain_key(value)] = place;
        index = -1;
      } else if (depth == 2 && (event == Event::object_start || event == Event::array_start || event == Event::value)) {
        places_[fmt::format("{}/{}", list, ++index)] = place;
      } else if (event == Event::key && depth == 3) {
        places_[fmt::format("{}/{}/{}", list, index, plain_key(value))] = place;
      }
      return true;
    };
    try {
      root_ = Json::parse(stream, note_line, true, true);
    } catch (const Json::exception& error) {
      fail_at(stream.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in), "this is not valid JSON: " + cause_of(error));
    }
  }

  Timeline read() {
    if (root_.is_object()) root_ = with_plain_keys(root_, "");
    if (!root_.is_object() || !root_.contains("matches"))
      fail("", "a timeline is an object with a list named \"matches\"; `smashpost scan` writes one");
    const Json version = root_.value("version", Json(kTimelineVersion));
    if (!version.is_number_integer() || version < 1) fail("version", "the version must be a whole number, such as 1");
    if (version > kTimelineVersion)
      fail("version",
           fmt::format("this timeline is in format {}, from a later smashpost; upgrade to read it", version.dump()));
    refuse_unknown_keys(root_, "", {"version", "matches", "scenes", "menus"});
    return {read_list("matches"), read_list("scenes"), read_list("menus")};
  }

 private:
  static std::string cause_of(const Json::exception& error) {
    const std::string whole = error.what();
    if (whole.find("backslash") != std::string::npos || whole.find("\\u") != std::string::npos)
      return "write a path with / or with each backslash doubled";
    const size_t start = whole.find(" - ");
    const std::string cause = whole.substr(start == std::string::npos ? whole.find(' ') + 1 : start + 3);
    return cause.substr(0, cause.find("; last read"));
  }

  /// `place` is just past the text that is meant.
  [[nodiscard]] ptrdiff_t line_at(size_t place) const {
    return 1 +
           std::count(text_.begin(), text_.begin() + std::max<ptrdiff_t>(std::min(place, text_.size()), 1) - 1, '\n');
  }
  [[noreturn]] void fail_at(size_t place, const std::string& cause) const {
    throw Error("{}: line {}: {}", path_, line_at(place), cause);
  }
  [[noreturn]] void fail(const std::string& where, const std::string& cause) { fail_at(places_[where], cause); }

  Json with_plain_keys(const Json& object, const std::string& where) {
    Json plain = Json::object();
    for (const auto& item : object.items()) {
      const std::string key = plain_key(item.key());
      Json& value = plain[key];
      if (item.value().is_null()) continue;
      if (!value.is_null()) fail(where + key, fmt::format("{} is given twice", excerpt(key)));
      value = item.value();
    }
    return plain;
  }

  void refuse_unknown_keys(const Json& object, const std::string& where, const std::vector<std::string>& known) {
    for (const auto& item : object.items()) {
      if (std::ranges::count(known, item.key()) > 0) continue;
      fail(where + item.key(), fmt::format("unknown key {}; did you mean {}? A note may be written after //",
                                           excerpt(item.key()), nearest_word(item.key(), known)));
    }
  }

  std::vector<Match> read_list(const std::string& name) {
    const Json list = root_.value(name, Json::array());
    if (!list.is_array()) fail(name, fmt::format("\"{}\" must be a list, in square brackets", name));
    std::multimap<double, std::pair<Match, std::string>> by_start;
    for (size_t i = 0; i < list.size(); ++i) {
      const std::string where = fmt::format("{}/{}", name, i);
      const Match match = read_match(list[i], where);
      by_start.emplace(match.start, std::pair(match, where));
    }
    std::vector<Match> matches;
    for (const auto& [start, entry] : by_start) {
      if (!matches.empty() && start < matches.back().end) {
        fail(entry.second + "/start",
             fmt::format("this match starts at {} s, and so overlaps the one that ends at {} s", start,
                         matches.back().end));
      }
      matches.push_back(entry.first);
    }
    return matches;
  }

  Match read_match(const Json& given, const std::string& where) {
    if (!given.is_object()) fail(where, "a match must be an object with a \"start\" and an \"end\"");
    const Json object = with_plain_keys(given, where + "/");
    refuse_unknown_keys(object, where + "/", {"start", "end", "lut", "baked_lut", "game", "players", "stage"});
    Match match{read_time(object, where, "start"), read_time(object, where, "end"), read_path(object, where, "lut"),
                read_path(object, where, "baked_lut"), read_area(object.value("game", Json()), where + "/game")};
    if (match.end <= match.start)
      fail(where + "/end",
           fmt::format("the match ends at {} s, which is not after its start at {} s", match.end, match.start));
    if (const Json players = object.value("players", Json()); players.is_number_unsigned() && players <= 99)
      match.players = players;
    match.stage = read_stage(object.value("stage", Json()), where + "/stage");
    return match;
  }

  std::string read_stage(const Json& value, const std::string& where) {
    if (value.is_null() || (value.is_string() && value.get_ref<const std::string&>().empty())) return "";
    if (!value.is_string()) fail(where, "\"stage\" must be a stage's name in quotes, or null");
    try {
      return screen::stage_folder_of(value);
    } catch (const UsageError& error) {
      fail(where, error.what());
    }
  }

  double read_time(const Json& object, const std::string& where, const std::string& key) {
    if (!object.contains(key)) fail(where, fmt::format("this match has no \"{}\"", key));
    const Json& value = object[key];
    try {
      return parse_time(key, value.is_string() ? value.get<std::string>() : value.dump());
    } catch (const UsageError&) {
      fail(where + "/" + key,
           fmt::format("\"{}\" must be a time that is not negative, in seconds or as \"MM:SS.mmm\"", key));
    }
  }

  std::string read_path(const Json& object, const std::string& where, const std::string& key) {
    const Json value = object.value(key, Json());
    if (value.is_null() || (value.is_string() && value.get_ref<const std::string&>().empty())) return "";
    if (!value.is_string())
      fail(where + "/" + key, fmt::format("\"{}\" must be a file's name in quotes, or null", key));
    std::string path = path_beside(folder_of(path_), value);
    if (!is_file(path)) fail(where + "/" + key, fmt::format("{}: there is no such file", path));
    return path;
  }

  std::optional<Rectangle> read_area(const Json& value, const std::string& where) {
    if (value.is_null()) return std::nullopt;
    const auto is_length = [](const Json& one) { return one.is_number_unsigned() && one <= kMaxFrameSide; };
    if (!value.is_array() || value.size() != 4 || !std::all_of(value.begin(), value.end(), is_length) ||
        value[2] == 0 || value[3] == 0)
      fail(where, "\"game\" must be [X, Y, W, H] in pixels, or null");
    return Rectangle{value[0], value[1], {value[2], value[3]}};
  }

  const std::string& path_;
  std::string text_;
  Json root_;
  std::map<std::string, size_t> places_;  ///< In `text_`, by names such as `matches/0/start`.
};

Json list_as_json(const std::vector<Match>& matches) {
  const auto or_null = [](const std::string& text) { return text.empty() ? Json() : Json(text); };
  Json list = Json::array();
  for (const Match& match : matches) {
    Json& object = list.emplace_back(Json{{"start", match.start},
                                          {"end", match.end},
                                          {"stage", or_null(match.stage)},
                                          {"lut", or_null(match.lut)},
                                          {"baked_lut", or_null(match.baked_lut)}});
    if (match.players > 0) object["players"] = match.players;
    if (const auto& game = match.game) object["game"] = {game->x, game->y, game->size.width, game->size.height};
  }
  return list;
}

}  // namespace

Timeline Timeline::load(const std::string& path) { return TimelineReader(path).read(); }

std::string Timeline::as_json() const {
  Json root{{"version", kTimelineVersion}, {"matches", list_as_json(matches)}, {"scenes", list_as_json(scenes)}};
  for (const Match& menu : menus) root["menus"].push_back({{"start", menu.start}, {"end", menu.end}});
  return root.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace smashpost
