#include "screen/graphics.h"

#include <opencv2/imgproc.hpp>

#include "screen/area_reader.h"
#include "screen/mask.h"

namespace smashpost::screen {
namespace {

// These are as in tools/fit_graphics.py.
enum Watched { kBanners, kMarkers, kTags };
constexpr Size kWatchedAt{256, 144};
constexpr Size kWatchedCells{32, 18};
constexpr float kWatcherBias = -4;
/// The pixels to a cell in the pictures that banners and markers are cut from, which are 360p and 540p.
constexpr std::array kCutterCell{20, 30};

struct GraphicNetworks {
  net::Network watcher{"hud_watcher.net"};
  net::Network banner{"hud_banner.net"};
  net::Network marker{"hud_marker.net"};
};

const GraphicNetworks& graphic_networks() {
  static const GraphicNetworks kNetworks;
  return kNetworks;
}

/// Some cells that lie together, and the ring of cells round them.
struct Cluster {
  Watched kind;
  Rectangle box;
  Mask cells;  ///< It has the box's size.
};

void add_clusters(const net::Tensor& watched, Watched kind, std::vector<Cluster>& clusters) {
  constexpr std::array kLikely{-0.5F, -1.0F};  // These are log odds, for each kind.
  constexpr std::array kSure{2.0F, 0.0F};
  cv::Mat1f odds(kWatchedCells.height, kWatchedCells.width);
  for (int y = 0; y < odds.rows; ++y) {
    for (int x = 0; x < odds.cols; ++x) odds(y, x) = watched.at(x, y, kind) + kWatcherBias;
  }
  if (kind == kMarkers) odds(cv::Rect(8, 5, 16, 8)) = kWatcherBias;
  const cv::Mat1b sure = odds > kSure.at(kind);
  if (cv::countNonZero(sure) == 0) return;
  cv::Mat1b grown;
  cv::dilate(odds > kLikely.at(kind), grown, cv::Mat());
  cv::Mat1i labels;
  const int count = cv::connectedComponents(grown, labels);
  for (int label = 1; label < count; ++label) {
    const cv::Mat1b own = labels == label;
    if (cv::countNonZero(own & sure) == 0) continue;
    const cv::Rect box = cv::boundingRect(own);
    const Size size{box.width, box.height};
    clusters.push_back(
        {kind, {box.x, box.y, size}, drawn(size, [&](int x, int y) { return own(box.y + y, box.x + x); })});
  }
}

/// Clears all that is outside the cluster's cells, and every shape with too few solid pixels. Says if any is left.
bool bound(Mask& matte, const Cluster& cluster) {
  constexpr std::array kFewestSolid{250, 10};
  const int cell = kCutterCell.at(cluster.kind);
  cv::Mat1b pixels(matte.height, matte.width, matte.pixels.data());
  for (int i = 0; i < std::ssize(cluster.cells.pixels); ++i) {
    if (cluster.cells.pixels[i] == 0)
      pixels(cv::Rect(i % cluster.cells.width * cell, i / cluster.cells.width * cell, cell, cell)) = 0;
  }
  cv::Mat1w labels;
  std::vector<int> solid(cv::connectedComponents(pixels, labels, 8, CV_16U));
  const uint16_t* label = labels[0];
  for (size_t i = 0; i < matte.pixels.size(); ++i) solid[label[i]] += matte.pixels[i] > 127 ? 1 : 0;
  for (size_t i = 0; i < matte.pixels.size(); ++i) {
    if (solid[label[i]] < kFewestSolid.at(cluster.kind)) matte.pixels[i] = 0;
  }
  return !keeps_nothing(matte);
}

}  // namespace

GraphicsFinder::GraphicsFinder(Executor threads) : threads_(std::move(threads)), watcher_(graphic_networks().watcher) {
  for (int i = 0; i < threads_.size(); ++i)
    cutters_.push_back({net::Workspace(graphic_networks().banner), net::Workspace(graphic_networks().marker)});
}

void GraphicsFinder::watch(const FrameView& picture) {
  constexpr float kCutChange = 0.16F;
  net::Tensor& input = watcher_.input(kWatchedAt);
  read_area(picture, {0, 0, picture.format.size}, input);
  watcher_.run();
  rough_.resize(size_t{kWatchedCells.width} * kWatchedCells.height);
  float change = 0;
  for (int i = 0; i < std::ssize(rough_); ++i) {
    const float value = input.at(i % kWatchedCells.width * 8 + 4, i / kWatchedCells.width * 8 + 4, i % 3);
    change += std::abs(value - std::exchange(rough_[i], value));
  }
  saw_cut_ = change > kCutChange * static_cast<float>(rough_.size());
}

std::vector<Point> GraphicsFinder::likely_tags() const {
  constexpr float kCell = 1.0F * kGameSize.width / kWatchedCells.width;
  std::vector<Point> places;
  for (int y = 0; y < kWatchedCells.height; ++y) {
    for (int x = 0; x < kWatchedCells.width; ++x) {
      if (watcher_.output().at(x, y, kTags) + kWatcherBias > 1)
        places.push_back({(static_cast<float>(x) + 0.5F) * kCell, (static_cast<float>(y) + 0.5F) * kCell});
    }
  }
  return places;
}

std::vector<Patch> GraphicsFinder::cut_out(const FrameView& picture) {
  std::vector<Cluster> clusters;
  for (const Watched kind : {kBanners, kMarkers}) add_clusters(watcher_.output(), kind, clusters);
  std::vector<Patch> patches(clusters.size());
  threads_.run(static_cast<int>(clusters.size()), [&](int index, int worker) {
    const Cluster& cluster = clusters[index];
    const Rectangle box = rescaled(cluster.box, kWatchedCells, picture.format.size);
    const int cell = kCutterCell.at(cluster.kind);
    net::Workspace& cutter = cutters_[worker].at(cluster.kind);
    read_area(picture, box, cutter.input({cluster.box.size.width * cell, cluster.box.size.height * cell}));
    cutter.run();
    Mask matte = matte_of(cutter.output(), 1);
    if (bound(matte, cluster)) patches[index] = {box, scale_mask(matte, box.size)};
  });
  std::erase_if(patches, [](const Patch& patch) { return patch.mask.empty(); });
  return patches;
}

}  // namespace smashpost::screen
