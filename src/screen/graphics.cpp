#include "screen/graphics.h"

#include <opencv2/imgproc.hpp>

#include "screen/area_reader.h"
#include "screen/brightness.h"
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

Image<uint8_t> cells_of(const FrameView& picture) {
  constexpr int kSide = 4;  // Each cell is the mean of a square of samples with this side.
  constexpr Size kSamples{kWatchedCells.width * kSide, kWatchedCells.height * kSide};
  const Size size = picture.format.size;
  const Brightness brightness(picture);
  Image<int> sums(kWatchedCells);
  for (int y = 0; y < kSamples.height; ++y) {
    for (int x = 0; x < kSamples.width; ++x) {
      sums.at(x / kSide, y / kSide) += brightness((2 * x + 1) * size.width / (2 * kSamples.width),
                                                  (2 * y + 1) * size.height / (2 * kSamples.height));
    }
  }
  return drawn(kWatchedCells, [&](int x, int y) { return static_cast<uint8_t>(sums.at(x, y) / (kSide * kSide)); });
}

/// Some cells that lie together, and the ring of cells round them.
struct Cluster {
  Watched kind;
  Rectangle box;
  Mask cells;  ///< It has the box's size.
};

void add_clusters(const net::Tensor& watched, Watched kind, std::vector<Cluster>& clusters) {
  constexpr std::array kLikely{-0.5F, -1.0F};  // These are log odds, for each kind.
  constexpr std::array kSure{2.0F, 1.5F};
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

/// Clears all that is outside the cluster's cells, every speck and every lone line. Says if any is left.
bool bound(Mask& matte, const Cluster& cluster) {
  constexpr std::array kFewestSolid{250, 4};
  const int cell = kCutterCell.at(cluster.kind);
  cv::Mat1b pixels(matte.height, matte.width, matte.pixels.data());
  for (int i = 0; i < std::ssize(cluster.cells.pixels); ++i) {
    if (cluster.cells.pixels[i] == 0)
      pixels(cv::Rect(i % cluster.cells.width * cell, i / cluster.cells.width * cell, cell, cell)) = 0;
  }
  if (cluster.kind == kBanners) {
    // The network is least sure of a banner's outlines. What it half keeps beside a solid part is as solid as that.
    cv::Mat1b beside;
    cv::dilate(pixels, beside, cv::Mat::ones(7, 7, CV_8U));
    pixels = cv::min(cv::Mat(beside), cv::Mat(pixels * 2.5));
  } else {
    // The counters and the song's title are plates, and have no lines. Any that meet them are the stage's.
    constexpr int kSmallestPlate = 3000;
    cv::Mat1b plates;
    cv::morphologyEx(pixels > 80, plates, cv::MORPH_OPEN, cv::Mat::ones(7, 7, CV_8U));
    if (cv::countNonZero(plates) > kSmallestPlate) {
      cv::dilate(plates, plates, cv::Mat());
      pixels &= plates;
    }
  }
  cv::Mat1w labels;
  cv::Mat1i shapes;
  cv::Mat centres;
  std::vector<int> solid(cv::connectedComponentsWithStats(pixels, labels, shapes, centres, 8, CV_16U));
  const uint16_t* label = labels[0];
  for (size_t i = 0; i < matte.pixels.size(); ++i) solid[label[i]] += matte.pixels[i] > 127 ? 1 : 0;
  for (int i = 0; i < shapes.rows && cluster.kind == kMarkers; ++i) {
    // A stage has many lone lines, whereas those of the radar meet at corners.
    const auto [shorter, longer] = std::minmax(shapes(i, cv::CC_STAT_WIDTH), shapes(i, cv::CC_STAT_HEIGHT));
    if (longer > 3 * shorter && shapes(i, cv::CC_STAT_AREA) < 6 * longer) solid[i] = 0;
  }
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

bool GraphicsFinder::watch(const FrameView& picture, bool closely) {
  constexpr int kJump = 56;       // A cell that changes by this many codes may have had something drawn over it.
  constexpr int kCutChange = 30;  // This is the mean of all the cells.
  const Image<uint8_t> earlier = std::exchange(cells_, cells_of(picture));
  int change = 0;
  int jumps = 0;
  for (size_t i = 0; i < watched_cells_.pixels.size(); ++i) {
    change += std::abs(cells_.pixels[i] - earlier.pixels[i]);
    jumps += std::abs(cells_.pixels[i] - watched_cells_.pixels[i]) > kJump ? 1 : 0;
  }
  const bool is_cut = change > kCutChange * std::ssize(cells_.pixels);
  if (!closely && !saw_any_ && !is_cut && jumps < 4) return false;
  watched_cells_ = cells_;
  net::Tensor& input = watcher_.input(kWatchedAt);
  // In a large picture, every second row is plenty.
  FrameView sparse = picture;
  while (sparse.format.size.height > 6 * kWatchedAt.height) {
    sparse.format.size.height = sparse.format.size.height / 4 * 2;
    for (ptrdiff_t& stride : sparse.strides) stride *= 2;
  }
  read_area(sparse, {0, 0, sparse.format.size}, input, &threads_);
  watcher_.run(&threads_);
  return is_cut;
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

std::vector<Patch> GraphicsFinder::cut_out(const FrameView& picture, bool has_hud) {
  std::vector<Cluster> clusters;
  add_clusters(watcher_.output(), kBanners, clusters);
  if (has_hud) add_clusters(watcher_.output(), kMarkers, clusters);
  saw_any_ = !clusters.empty();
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
