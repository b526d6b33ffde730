#include "frame/image_file.h"

#include <png.h>
#include <stb/stb_image.h>

#include <algorithm>
#include <bit>
#include <csetjmp>
#include <cstring>
#include <memory>

#include "base/limits.h"

namespace smashpost {
namespace {

constexpr std::string_view kPngMagic = "\x89PNG";

/// Owns libpng's state for one file, and turns its longjmp into an Error.
class Png {
 public:
  explicit Png(bool writing) : writing_(writing) {
    const auto create = writing ? png_create_write_struct : png_create_read_struct;
    png = create(PNG_LIBPNG_VER_STRING, this, fail, [](png_structp, png_const_charp) {});
    info = png_create_info_struct(png);
    if (info == nullptr) throw std::bad_alloc();
  }
  Png(const Png&) = delete;
  Png& operator=(const Png&) = delete;
  ~Png() { writing_ ? png_destroy_write_struct(&png, &info) : png_destroy_read_struct(&png, &info, nullptr); }

  /// `calls` must hold no object with a destructor: libpng jumps out of it on an error.
  template <typename Calls>
  void guard(Calls calls) {
    if (setjmp(png_jmpbuf(png)) != 0) throw Error("the PNG is damaged ({})", problem_);
    calls();
  }

  png_structp png = nullptr;
  png_infop info = nullptr;

 private:
  static void fail(png_structp png, png_const_charp message) {
    static_cast<Png*>(png_get_error_ptr(png))->problem_ = message;
    png_longjmp(png, 1);
  }
  bool writing_;
  std::string problem_;
};

void check(int64_t width, int64_t height, void (*check_size)(Size)) {
  check_frame_size(width, height);
  if (check_size != nullptr) check_size({static_cast<int>(width), static_cast<int>(height)});
}

ImageFile from_rgba16(const uint16_t* samples, Size size, bool has_alpha) {
  ImageFile file{Image<Rgb>(size), has_alpha ? Image<float>(size) : Image<float>()};
  for (size_t i = 0; i < file.colour.pixels.size(); ++i) {
    const auto sample = [&](size_t channel) { return static_cast<float>(samples[i * 4 + channel]) / 65535; };
    file.colour.pixels[i] = {sample(0), sample(1), sample(2)};
    if (has_alpha) file.alpha.pixels[i] = sample(3);
  }
  return file;
}

ImageFile decode_png(std::string_view bytes, void (*check_size)(Size)) {
  Png file(false);
  png_set_read_fn(file.png, &bytes, [](png_structp png, png_bytep data, size_t length) {
    auto& rest = *static_cast<std::string_view*>(png_get_io_ptr(png));
    if (length > rest.size()) png_error(png, "it is cut short");
    std::memcpy(data, rest.data(), length);
    rest.remove_prefix(length);
  });
  png_set_user_limits(file.png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);  // The check below names the limit.
  file.guard([&] { png_read_info(file.png, file.info); });
  const auto width = png_get_image_width(file.png, file.info);
  const auto height = png_get_image_height(file.png, file.info);
  check(width, height, check_size);
  constexpr size_t kMostPixelsPerByte = size_t{1032} * 8;  // Deflate's best ratio, at one bit a pixel.
  if (size_t{width} * height > (bytes.size() + 1) * kMostPixelsPerByte)
    throw Error("the PNG is damaged (it is cut short)");
  const bool has_alpha = (png_get_color_type(file.png, file.info) & PNG_COLOR_MASK_ALPHA) != 0 ||
                         png_get_valid(file.png, file.info, PNG_INFO_tRNS) != 0;
  std::vector<uint16_t> samples(size_t{width} * height * 4);
  std::vector<png_bytep> rows(height);
  for (size_t y = 0; y < height; ++y) rows[y] = reinterpret_cast<png_bytep>(&samples[y * width * 4]);
  file.guard([&] {
    png_set_expand_16(file.png);
    png_set_gray_to_rgb(file.png);
    png_set_add_alpha(file.png, 0xFFFF, PNG_FILLER_AFTER);
    if (std::endian::native == std::endian::little) png_set_swap(file.png);
    png_set_interlace_handling(file.png);
    png_read_update_info(file.png, file.info);
    png_read_image(file.png, rows.data());
  });
  return from_rgba16(samples.data(), {static_cast<int>(width), static_cast<int>(height)}, has_alpha);
}

/// The name of a format that is not read here, or null.
const char* other_format(std::string_view bytes) {
  using namespace std::string_view_literals;
  const auto at = [&](size_t offset, std::string_view mark) {
    return bytes.substr(std::min(offset, bytes.size())).starts_with(mark);
  };
  if (at(0, "II*\0"sv) || at(0, "MM\0*"sv) || at(0, "II+\0"sv)) return "TIFF";
  if (at(0, "RIFF") && at(8, "WEBP")) return "WebP";
  if (at(0, "GIF8")) return "GIF";
  if (at(0, "8BPS")) return "Photoshop";
  if (at(0, "v/1\x01")) return "OpenEXR";
  if (at(0, "\xFF\x0A") || at(4, "JXL ")) return "JPEG XL";
  if (at(4, "ftyp")) return "AVIF or HEIF";
  return nullptr;
}

}  // namespace

bool looks_like_image(std::string_view bytes) {
  return other_format(bytes) != nullptr || bytes.starts_with(kPngMagic) || bytes.starts_with("\xFF\xD8\xFF") ||
         bytes.starts_with("BM") || bytes.starts_with("P5") || bytes.starts_with("P6");
}

ImageFile decode_image(std::string_view bytes, void (*check_size)(Size)) {
  if (bytes.starts_with(kPngMagic)) return decode_png(bytes, check_size);
  if (const char* name = other_format(bytes))
    throw Error("this {} image cannot be read here; save it as PNG, or run `smashpost FILE copy.png`", name);
  const auto* data = reinterpret_cast<const stbi_uc*>(bytes.data());
  const int length = static_cast<int>(bytes.size());
  Size size;
  int channels = 0;
  if (stbi_info_from_memory(data, length, &size.width, &size.height, &channels) == 0) {
    throw Error("this is not a PNG, JPEG, BMP, TGA or PNM image");
  }
  check(size.width, std::abs(size.height), check_size);
  const std::unique_ptr<uint16_t, void (*)(void*)> samples(
      stbi_load_16_from_memory(data, length, &size.width, &size.height, &channels, 4), stbi_image_free);
  if (!samples) throw Error("the image is damaged ({})", stbi_failure_reason());
  return from_rgba16(samples.get(), size, channels % 2 == 0);
}

std::string encode_png(const Image<Rgb>& image, int depth, std::string comment) {
  std::string key = "Comment";
  const png_text text{.compression = PNG_TEXT_COMPRESSION_NONE, .key = key.data(), .text = comment.data()};
  std::string bytes;
  Png file(true);
  const auto append = [](png_structp png, png_bytep data, size_t length) {
    static_cast<std::string*>(png_get_io_ptr(png))->append(reinterpret_cast<const char*>(data), length);
  };
  png_set_write_fn(file.png, &bytes, append, [](png_structp) {});
  file.guard([&] {
    png_set_IHDR(file.png, file.info, image.width, image.height, depth, PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    if (!comment.empty()) png_set_text(file.png, file.info, &text, 1);
    png_write_info(file.png, file.info);
  });
  std::vector<png_byte> row;
  for (int y = 0; y < image.height; ++y) {
    row.clear();
    for (int i = 0; i < image.width * 3; ++i) {
      const auto code = std::lround(saturate(image.at(i / 3, y)[i % 3]) * static_cast<float>((1 << depth) - 1));
      if (depth == 16) row.push_back(code >> 8);
      row.push_back(code & 0xFF);
    }
    file.guard([&] { png_write_row(file.png, row.data()); });
  }
  file.guard([&] { png_write_end(file.png, nullptr); });
  return bytes;
}

}  // namespace smashpost
