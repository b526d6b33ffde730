#include "studio/window.h"

#include <algorithm>

#include "base/error.h"
#include "base/file.h"
#include "base/text.h"
#include "studio/input.h"

namespace smashpost::studio {
namespace {

constexpr std::array kLatinFonts{"/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf",
                                 "/usr/share/fonts/TTF/DejaVuSans.ttf",
                                 "/usr/share/fonts/dejavu-sans-fonts/DejaVuSans.ttf", "C:/Windows/Fonts/segoeui.ttf"};
constexpr std::array kJapaneseFonts{"/usr/share/fonts/opentype/noto/NotoSansCJK-Regular.ttc",
                                    "/usr/share/fonts/noto-cjk/NotoSansCJK-Regular.ttc",
                                    "/usr/share/fonts/truetype/fonts-japanese-gothic.ttf",
                                    "C:/Windows/Fonts/YuGothM.ttc", "C:/Windows/Fonts/msgothic.ttc"};

/// The ID is a pointer in some releases of ImGui, and an integer in others.
ImTextureID id_of(const OwnedTexture& texture) { return reinterpret_cast<ImTextureID>(texture.get()); }

void set_style(float scale) {
  ImGuiStyle& style = ImGui::GetStyle() = ImGuiStyle();
  ImGui::StyleColorsDark();
  style.FramePadding = {6, 4};
  style.WindowBorderSize = 0;
  // Plain rectangles are what a renderer with no GPU draws quickly.
  style.ScrollbarRounding = style.TabRounding = 0;
  // The greys have no hue, so that they do not bias the eye that judges a colour.
  const auto grey = [](float level) { return ImVec4(level, level, level, 1); };
  const ImVec4 accent(0.20F, 0.45F, 0.72F, 1);
  for (const ImGuiCol part : {ImGuiCol_WindowBg, ImGuiCol_PopupBg}) style.Colors[part] = grey(0.13F);
  for (const ImGuiCol part : {ImGuiCol_FrameBg, ImGuiCol_MenuBarBg, ImGuiCol_Tab}) style.Colors[part] = grey(0.21F);
  for (const ImGuiCol part : {ImGuiCol_Button, ImGuiCol_Header, ImGuiCol_FrameBgHovered})
    style.Colors[part] = grey(0.29F);
  for (const ImGuiCol part : {ImGuiCol_TabActive, ImGuiCol_PlotHistogram}) style.Colors[part] = accent;
  style.Colors[ImGuiCol_TextDisabled] = grey(0.62F);
  style.Colors[ImGuiCol_ModalWindowDimBg] = {0, 0, 0, 0.5F};
  style.ScaleAllSizes(scale);
}

void draw(SDL_Renderer* renderer, const ImDrawList& list) {
  for (const ImDrawCmd& command : list.CmdBuffer) {
    const ImVec4& edges = command.ClipRect;
    const SDL_Rect clip{static_cast<int>(edges.x), static_cast<int>(edges.y), static_cast<int>(edges.z - edges.x),
                        static_cast<int>(edges.w - edges.y)};
    if (clip.w <= 0 || clip.h <= 0 || command.ElemCount == 0) continue;
    SDL_RenderSetClipRect(renderer, &clip);
    const ImDrawVert& first = list.VtxBuffer[static_cast<int>(command.VtxOffset)];
    constexpr int kStride = sizeof(ImDrawVert);
    SDL_RenderGeometryRaw(renderer, reinterpret_cast<SDL_Texture*>(command.GetTexID()), &first.pos.x, kStride,
                          reinterpret_cast<const SDL_Color*>(&first.col), kStride, &first.uv.x, kStride,
                          list.VtxBuffer.Size - static_cast<int>(command.VtxOffset),
                          &list.IdxBuffer[static_cast<int>(command.IdxOffset)], static_cast<int>(command.ElemCount),
                          sizeof(ImDrawIdx));
  }
  SDL_RenderSetClipRect(renderer, nullptr);
}

}  // namespace

Window::Window() {
  SDL_SetHint("SDL_WINDOWS_DPI_AWARENESS", "permonitorv2");
  SDL_SetHint("SDL_IME_SHOW_UI", "1");  // Windows then draws the list of candidates for Japanese.
  SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
  SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
  SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
  if (SDL_Init(SDL_INIT_VIDEO) != 0 || std::string_view(SDL_GetCurrentVideoDriver()) == "offscreen")
    throw Error("there is no screen to open a window on; the smashpost command works without one");
  SDL_InitSubSystem(SDL_INIT_AUDIO);
  SDL_Rect screen{0, 0, 1280, 720};
  SDL_GetDisplayUsableBounds(0, &screen);
  const auto scaled = [&](int length) { return static_cast<int>(static_cast<float>(length) * screen_scale()); };
  window_ = SDL_CreateWindow("smashpost studio", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED,
                             std::min(scaled(1600), screen.w), std::min(scaled(900), screen.h), SDL_WINDOW_RESIZABLE);
  if (window_ != nullptr) renderer_ = SDL_CreateRenderer(window_, -1, 0);
  if (renderer_ == nullptr) throw Error("the window cannot be opened: {}", SDL_GetError());
  SDL_SetWindowMinimumSize(window_, 640, 400);

  ImGui::CreateContext();
  ImGuiIO& io = ImGui::GetIO();
  io.IniFilename = nullptr;
  io.ConfigInputTextCursorBlink = false;  // A blinking cursor would keep an idle window drawing.
  io.BackendFlags |= ImGuiBackendFlags_RendererHasVtxOffset;
  connect_input();
}

Window::~Window() {
  ImGui::DestroyContext();
  font_.reset();
  SDL_DestroyRenderer(renderer_);
  SDL_DestroyWindow(window_);
  SDL_Quit();
}

void Window::wake() {
  SDL_Event event{.type = SDL_USEREVENT};
  SDL_PushEvent(&event);
}

std::string Window::readable(const std::string& text) {
  std::string valid = valid_utf8(text);
  if (std::ranges::any_of(valid, [](unsigned char c) { return c > 127; }) && foreign_texts_.insert(valid).second) {
    fonts_are_stale_ = true;
    wake();
  }
  return valid;
}

void Window::set_title(const std::string& title) {
  if (title != SDL_GetWindowTitle(window_)) SDL_SetWindowTitle(window_, title.c_str());
}

float Window::screen_scale() const {
  const int screen = window_ != nullptr ? std::max(SDL_GetWindowDisplayIndex(window_), 0) : 0;
  float dots_an_inch = 96;
  SDL_GetDisplayDPI(screen, nullptr, &dots_an_inch, nullptr);
  SDL_Rect bounds{};
  SDL_GetDisplayBounds(screen, &bounds);
  // Many X servers claim 96 dots an inch whatever the screen is, so a 4K screen is taken to want twice the size.
  const float scale = std::max(std::round(dots_an_inch / 24) / 4, bounds.h >= 2000 ? 2.0F : 1.0F);
  return std::min(scale, std::max(static_cast<float>(bounds.h) / 720, 1.0F));
}

void Window::load_fonts() {
  ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
  atlas.Clear();
  // Only the characters that are in use are drawn, since all of Japanese would take seconds.
  ImFontGlyphRangesBuilder builder;
  builder.AddRanges(atlas.GetGlyphRangesDefault());
  for (const std::string& text : foreign_texts_) builder.AddText(text.c_str());
  ImVector<ImWchar> ranges;
  builder.BuildRanges(&ranges);
  ImFontConfig config;
  config.SizePixels = std::round(15 * scale_);
  config.PixelSnapH = true;
  config.OversampleH = 1;
  const auto* latin = std::ranges::find_if(kLatinFonts, is_file);
  latin != kLatinFonts.end() ? atlas.AddFontFromFileTTF(*latin, config.SizePixels, &config, ranges.Data)
                             : atlas.AddFontDefault(&config);
  config.MergeMode = true;
  if (const auto* japanese = std::ranges::find_if(kJapaneseFonts, is_file);
      japanese != kJapaneseFonts.end() && !foreign_texts_.empty())
    atlas.AddFontFromFileTTF(*japanese, std::round(19 * scale_), &config, ranges.Data);

  unsigned char* pixels = nullptr;
  Size size;
  atlas.GetTexDataAsRGBA32(&pixels, &size.width, &size.height);
  font_.reset(SDL_CreateTexture(renderer_, SDL_PIXELFORMAT_RGBA32, SDL_TEXTUREACCESS_STATIC, size.width, size.height));
  SDL_UpdateTexture(font_.get(), nullptr, pixels, 4 * size.width);
  SDL_SetTextureBlendMode(font_.get(), SDL_BLENDMODE_BLEND);
  atlas.SetTexID(id_of(font_));
  atlas.ClearInputData();
}

void Window::begin_frame() {
  const bool rescaled = std::exchange(scale_, screen_scale()) != screen_scale();
  if (rescaled) set_style(scale_);
  if (std::exchange(fonts_are_stale_, false) || rescaled) load_fonts();
  Size size;
  SDL_GetRendererOutputSize(renderer_, &size.width, &size.height);
  ImGuiIO& io = ImGui::GetIO();
  io.DisplaySize = ImVec2(size.width, size.height);
  const uint64_t now = SDL_GetTicks64();
  io.DeltaTime = static_cast<float>(std::max<uint64_t>(now - std::exchange(last_frame_, now), 1)) / 1000;
  io.KeyRepeatDelay = std::max(0.3F, 2 * io.DeltaTime);  // A slow frame must not look like a key that is held.
  ImGui::NewFrame();
}

void Window::end_frame() {
  ImGui::Render();
  SDL_SetRenderDrawColor(renderer_, 33, 33, 33, 255);
  SDL_RenderClear(renderer_);
  const ImDrawData& data = *ImGui::GetDrawData();
  for (int i = 0; i < data.CmdListsCount; ++i) draw(renderer_, *data.CmdLists[i]);
  SDL_RenderPresent(renderer_);
}

ImTextureID Texture::of(const Window& window, const PreviewPixels& pixels, bool smooth) {
  const FrameView& frame = pixels->view();
  if (!held_ || held_->view().format.size != frame.format.size) {
    texture_.reset(SDL_CreateTexture(window.renderer(), SDL_PIXELFORMAT_RGB888, SDL_TEXTUREACCESS_STATIC,
                                     frame.format.size.width, frame.format.size.height));
  }
  if (held_ != pixels || is_smooth_ != smooth) {
    held_ = pixels;
    is_smooth_ = smooth;
    // In SDL 2.26, setting the mode binds this texture behind the OpenGL renderer's back, so that the next text is
    // drawn from it. An update makes the renderer bind its texture afresh, and so one must always follow.
    SDL_SetTextureScaleMode(texture_.get(), smooth ? SDL_ScaleModeLinear : SDL_ScaleModeNearest);
    SDL_UpdateTexture(texture_.get(), nullptr, frame.planes[0], static_cast<int>(frame.strides[0]));
  }
  return id_of(texture_);
}

}  // namespace smashpost::studio
