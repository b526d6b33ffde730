#include "jobs/previewer.h"

#include "config/config.h"
#include "jobs/hdr_white.h"
#include "jobs/matches.h"
#include "media/frames.h"
#include "plan/placement.h"

namespace smashpost {
namespace {

constexpr int kThumbnailWidth = 192;

/// The options that make the footage read more files.
std::vector<Assignment> side_options(std::vector<Assignment> look) {
  std::erase_if(look, [](const Assignment& option) {
    return option.name != "depth" && option.name != "dof" && option.name != "motion" && option.name != "config";
  });
  return look;
}

PreviewPixels tinted(const FrameView& picture, const Mask& mask, Fitting fit) {
  constexpr std::array kTint{255, 0, 255};
  const auto result = std::make_shared<OwnedFrame>(picture);
  const auto [from, to] = placement_of(mask.size(), picture.format.size, fit);
  const Size size = to.size;
  for (int y = 0; y < size.height; ++y) {
    uint8_t* pixel = result->view().part(to).row(2, y);
    for (int x = 0; x < size.width; ++x, pixel += 4) {
      const int kept = mask.at(from.x + x * from.size.width / size.width, from.y + y * from.size.height / size.height);
      for (int c = 0; c < 3 && kept > 0; ++c) pixel[c] += (kTint[c] - pixel[c]) * kept / 425;
    }
  }
  return result;
}

}  // namespace

void Previewer::set_request(const PreviewRequest& request) {
  const PreviewRequest earlier = std::exchange(request_, request);
  if (request.input != earlier.input || !footage_) {
    frame_.reset();
    footage_.reset();
    look_.surveyed_for = compared_.surveyed_for = std::nullopt;
    side_files_ = {};
    overlays_.clear();
    if (request.input.empty()) return;
    seek(0);
    length_ = footage_->reader().input().is_still() ? 0 : footage_->reader().expected_seconds();
    sdr_white_ = find_sdr_white(request.input, footage_->reader(), Footage::decoded(*frame_));
  }
  set_look(compared_, request.compared);
  if (!look_.engine) set_look(look_, {});  // A first look that is bad still leaves a picture.
  if (const auto side = side_options(request.look); !side.empty() || !footage_->side_files().empty()) {
    if (side != side_options(earlier.look) || request.input != earlier.input) {
      side_files_ = resolve_settings(side, log_, *files_);
      seek(time());
    }
  }
  set_look(look_, request.look);
}

void Previewer::set_look(Chain& chain, const std::vector<Assignment>& look) {
  Settings settings = resolve_settings(look, log_, *files_);
  settings.of<RetimeSettings>() = {};  // The view shows the source's own frames.
  if (chain.engine) {
    chain.engine->change(settings);
  } else {
    chain.engine.emplace(settings, log_, device_, files_);
  }
  chain.engine->set_sdr_white(sdr_white_);
  const Planner& planner = chain.engine->planner();
  const media::VideoReader& reader = footage_->reader();
  ScreenSettings screen = settings.of<ScreenSettings>();
  screen.hud.game = planner.finds_game(media::format_of(reader.model()));
  const std::pair key{screen, planner.screen()->timeline ? planner.screen()->timeline : request_.scanned};
  if (key == chain.surveyed_for) return;
  chain.surveyed_for = key;
  survey(chain);
}

/// A long recording has many matches, so only the one on show is searched for an overlay.
void Previewer::survey(Chain& chain) {
  const media::VideoReader& reader = footage_->reader();
  Engine& engine = chain.engine.value();
  // Until the scan has ended there is no match, and so every frame is graded.
  const std::optional<Timeline> known =
      reader.input().is_still() ? std::nullopt : std::optional(request_.scanned.value_or(Timeline()));
  JobMatches matches(
      request_.input, {engine.planner().settings()}, known, [](double) {}, log_);
  chain.overlay_for = match_on_show(chain);
  media::ReaderSetup setup;
  if (chain.surveyed_for && chain.surveyed_for->second && !chain.surveyed_for->second->empty()) {
    setup.edits = Span{frame_->source_time};
    setup.options.max_frames = 1;
  }
  // An edit of a match's edge does not change its overlay.
  const std::optional<Rectangle>& game = engine.planner().screen()->settings.game;
  if (game != overlays_game_) overlays_.clear();
  overlays_game_ = game;
  const Match match = chain.overlay_for.value_or(Match());
  const auto earlier = std::ranges::find_if(
      overlays_, [&](const screen::TimedOverlay& one) { return one.start < match.end && match.start < one.end; });
  const bool is_known = chain.overlay_for && earlier != overlays_.end();
  if (is_known) matches.use_overlays({{match.start > 0 ? match.start : -scan::kToTheEnd, match.end, earlier->overlay}});
  const auto found = matches.survey(reader, Footage::decoded(*frame_), setup, engine);
  if (chain.overlay_for && !is_known && found->overlays)
    std::ranges::copy(*found->overlays, std::back_inserter(overlays_));
  engine.flush();
  engine.analyser().set_survey(found);
}

std::optional<Match> Previewer::match_on_show(const Chain& chain) const {
  const bool has_timeline = chain.surveyed_for && chain.surveyed_for->second;
  const Match* match = has_timeline ? chain.surveyed_for->second->at(time()) : nullptr;
  return match != nullptr ? std::optional(*match) : std::nullopt;
}

void Previewer::seek(double seconds) {
  if (footage_) seconds = std::min(seconds, length_ - 1.25 / rate());
  // A file may claim to be longer than its picture is, so a seek that finds no frame tries earlier.
  for (double back = 0;; back = 4 * back + 0.25) {
    media::ReaderSetup setup{.fields = media::as_one_frame};
    const double start = seconds - back - 0.0001;
    if (start > 0) setup.edits = Span{SourceTime(duration_of(start))};
    try {
      footage_ = std::make_unique<Footage>(request_.input, side_files_, setup, log_);
      break;
    } catch (const Error&) {
      if (start <= 0) throw;
    }
  }
  advance();
  for (Chain* chain : {&look_, &compared_}) {
    if (chain->engine) chain->engine->flush();
  }
}

bool Previewer::advance() {
  const SharedFrame next = footage_->next_frame();
  if (!next) return false;
  frame_ = next;
  frame_->time = EditList().output_time(frame_->source_time);
  small_.reset();
  return true;
}

std::unique_ptr<media::SoundReader> Previewer::open_sound() const {
  const double timestamp = time() + static_cast<double>(footage_->reader().input().start_time()) / media::kSecond;
  try {
    return std::make_unique<media::SoundReader>(request_.input, timestamp);
  } catch (const Error&) {
    return nullptr;
  }
}

PreviewPixels Previewer::run(Chain& chain) {
  if (const std::optional<Match> match = match_on_show(chain); match && match != chain.overlay_for) survey(chain);
  const Size size = chain.engine->planner().output_size(frame_->picture.format.size);
  PreviewPixels pixels = chain.pictures.get_owned({find_layout("bgr0"), size});
  chain.engine->render_now(*frame_, pixels->view());
  return pixels;
}

Preview Previewer::render(bool with_before) {
  const Size size = frame_->picture.format.size;
  Preview picture{nullptr, run(look_), nullptr, size, time(), length_, rate()};
  if (with_before) picture.before = run(compared_);
  if (request_.shows_mask)
    picture.masked =
        tinted(picture.after->view(), look_.engine->view_of(*frame_, picture.after->view().format).whole_mask(size),
               look_.engine->planner().settings().fit);
  return picture;
}

PreviewPixels Previewer::thumbnail(const Assignment& lut) {
  const Size whole = frame_->picture.format.size;
  const Format format{find_layout("bgr0"),
                      {kThumbnailWidth, std::clamp(kThumbnailWidth * whole.height / whole.width, 1, kThumbnailWidth)}};
  const auto made = [&](const std::vector<Assignment>& options, const Frame& from) {
    auto pixels = std::make_shared<OwnedFrame>(format);
    Settings settings = resolve_settings(options, Log(), *files_);
    settings.backend = BackendChoice::kCpu;
    Engine engine(settings, Log(), nullptr, files_);
    engine.set_sdr_white(sdr_white_);
    engine.render_now(from, pixels->view());
    return pixels;
  };
  if (!small_) small_ = made({{"size", fmt::format("{}x{}", format.size.width, format.size.height)}}, *frame_);
  return made({lut, {"hud", "off"}}, {small_->view()});
}

}  // namespace smashpost
