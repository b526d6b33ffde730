#include "jobs/pictures/sheet.h"

#include <opencv2/imgproc.hpp>

#include "frame/image_file.h"

namespace smashpost::pictures {
namespace {

/// OpenCV takes places between pixels as fixed-point numbers.
constexpr int kFractionBits = 4;

cv::Point fixed(Point p) { return {cvRound(p.x * (1 << kFractionBits)), cvRound(p.y * (1 << kFractionBits))}; }
cv::Scalar ink(Rgb c) { return cv::Scalar(c.r, c.g, c.b) * 255; }
cv::Mat view(Image<std::array<uint8_t, 3>>& image) { return {image.height, image.width, CV_8UC3, image.pixels.data()}; }

}  // namespace

Sheet::Sheet(Size size) : pixels_(size, {40, 40, 44}) {}

void Sheet::paste(const Image<Rgb>& picture, Point corner, Size size) {
  const cv::Mat source(picture.height, picture.width, CV_32FC3, const_cast<Rgb*>(picture.pixels.data()));
  cv::Mat scaled;
  cv::resize(source, scaled, {size.width, size.height}, 0, 0,
             size.width < picture.width ? cv::INTER_AREA : cv::INTER_NEAREST);
  scaled.convertTo(view(pixels_)({cvRound(corner.x), cvRound(corner.y), size.width, size.height}), CV_8U, 255);
}

void Sheet::line(Point from, Point to, Rgb colour, int width) {
  cv::line(view(pixels_), fixed(from), fixed(to), ink(colour), width, cv::LINE_AA, kFractionBits);
}

void Sheet::dot(Point centre, float radius, Rgb colour) {
  cv::circle(view(pixels_), fixed(centre), fixed({radius, 0}).x, ink(colour), cv::FILLED, cv::LINE_AA, kFractionBits);
}

void Sheet::label(Point baseline, const std::string& text) {
  cv::putText(view(pixels_), text, {cvRound(baseline.x), cvRound(baseline.y)}, cv::FONT_HERSHEY_SIMPLEX, 0.6,
              ink(grey(0.92F)), 1, cv::LINE_AA);
}

std::string Sheet::png() {
  Image<Rgb> picture(pixels_.size());
  cv::Mat floats(picture.height, picture.width, CV_32FC3, picture.pixels.data());
  view(pixels_).convertTo(floats, CV_32F, 1.0 / 255);
  return encode_png(picture, 8);
}

}  // namespace smashpost::pictures
