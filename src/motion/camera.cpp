#include "motion/camera.h"

#include <algorithm>
#include <vector>

namespace smashpost::motion {
namespace {

struct Vote {
  cv::Vec3d place;  ///< x, y, 1.
  cv::Vec2f offset;
};

cv::Vec3d cell_centre(int x, int y, cv::Size grid, cv::Size frame) {
  return {(x + 0.5) * frame.width / grid.width, (y + 0.5) * frame.height / grid.height, 1};
}

/// Least squares, pulled slightly towards a plain shift so that any number of votes will do.
CameraMotion fit(const std::vector<Vote>& votes) {
  cv::Matx33d normal = cv::Matx33d::diag({100, 100, 1e-9});
  cv::Matx32d right;
  for (const Vote& vote : votes) {
    normal += vote.place * vote.place.t();
    right += vote.place * cv::Vec2d(vote.offset).t();
  }
  const cv::Matx32f solved = normal.solve(right, cv::DECOMP_LU);
  return {{solved(0, 0), solved(1, 0), solved(2, 0)}, {solved(0, 1), solved(1, 1), solved(2, 1)}};
}

bool agrees(const CameraMotion& camera, const Vote& vote, float tolerance) {
  const Offset predicted = camera.at(static_cast<float>(vote.place[0]), static_cast<float>(vote.place[1]));
  return std::abs(predicted.x - vote.offset[0]) + std::abs(predicted.y - vote.offset[1]) < tolerance;
}

/// What one small block says of its own shift: the sums of Lucas and Kanade's normal equations.
struct Block {
  cv::Matx22d gradients;
  cv::Vec2d pull;
  double error = 0;
};

constexpr int kBlock = 12;

Block measure(const cv::Mat& current, const cv::Mat& previous, cv::Point corner, Offset offset) {
  const cv::Point whole(cvFloor(offset.x), cvFloor(offset.y));
  const cv::Rect reads(corner + whole, cv::Size(kBlock + 1, kBlock + 1));
  if ((reads & cv::Rect({}, previous.size())) != reads) return {};
  const float fx = offset.x - static_cast<float>(whole.x);
  const float fy = offset.y - static_cast<float>(whole.y);
  std::array<float, 6> sums{};
  for (int y = corner.y; y < corner.y + kBlock; ++y) {
    const float* row = current.ptr<float>(y) + corner.x;
    const float* above = current.ptr<float>(y - 1) + corner.x;
    const float* below = current.ptr<float>(y + 1) + corner.x;
    const float* upper = previous.ptr<float>(y + whole.y) + reads.x;
    const float* lower = previous.ptr<float>(y + whole.y + 1) + reads.x;
    for (int x = 0; x < kBlock; ++x) {
      const float top = upper[x] + (upper[x + 1] - upper[x]) * fx;
      const float error = row[x] - (top + (lower[x] + (lower[x + 1] - lower[x]) * fx - top) * fy);
      const float gx = (row[x + 1] - row[x - 1]) / 2;
      const float gy = (below[x] - above[x]) / 2;
      const std::array<float, 6> terms{gx * gx, gx * gy, gy * gy, gx * error, gy * error, error * error};
      for (size_t i = 0; i < sums.size(); ++i) sums[i] += terms[i];
    }
  }
  return {{sums[0], sums[1], sums[1], sums[2]}, {sums[3], sums[4]}, sums[5]};
}

}  // namespace

CameraMotion vote_for_camera(const cv::Mat& flow, const cv::Mat& texture, cv::Size frame) {
  constexpr int kTrials = 64;
  const int stride = std::max(flow.cols / 64, 1);
  std::vector<Vote> votes;
  for (int y = stride / 2; y < flow.rows; y += stride) {
    for (int x = stride / 2; x < flow.cols; x += stride) {
      if (texture.at<uint8_t>(y, x) != 0)
        votes.push_back({cell_centre(x, y, flow.size(), frame), flow.at<cv::Vec2f>(y, x)});
    }
  }
  if (votes.empty()) return {};
  const float tolerance = 0.5F + 0.25F * static_cast<float>(frame.width) / static_cast<float>(flow.cols);
  cv::RNG random(1);  // Seeded: the same clip gives the same output.
  const auto any_vote = [&] { return votes[random.uniform(0, static_cast<int>(votes.size()))]; };
  CameraMotion best;
  ptrdiff_t most = -1;
  for (int trial = 0; trial < kTrials; ++trial) {
    const CameraMotion guess = trial % 2 == 0 ? fit({any_vote()}) : fit({any_vote(), any_vote(), any_vote()});
    const ptrdiff_t count =
        std::count_if(votes.begin(), votes.end(), [&](const Vote& vote) { return agrees(guess, vote, tolerance); });
    if (count > most) {
      most = count;
      best = guess;
    }
  }
  std::erase_if(votes, [&](const Vote& vote) { return !agrees(best, vote, tolerance); });
  return fit(votes);
}

CameraMotion refine_camera(CameraMotion camera, const cv::Mat& current, const cv::Mat& previous,
                           const cv::Mat& usable) {
  constexpr int kRounds = 3;
  constexpr double kNoise = 4.0 * kBlock * kBlock;  // Gradient energy below which a block is flat.
  const int stride = std::max(kBlock, current.cols / 64);
  const double unit = 1.0 / current.cols;
  for (int round = 0; round < kRounds; ++round) {
    cv::Matx66d normal = cv::Matx66d::eye() * 1e-3;
    cv::Vec6d right;
    for (int y = 1; y + kBlock < current.rows; y += stride) {
      for (int x = 1; x + kBlock < current.cols; x += stride) {
        const cv::Point centre(x + kBlock / 2, y + kBlock / 2);
        if (usable.at<uint8_t>(centre.y * usable.rows / current.rows, centre.x * usable.cols / current.cols) == 0)
          continue;
        const Block block =
            measure(current, previous, {x, y}, camera.at(static_cast<float>(centre.x), static_cast<float>(centre.y)));
        // Blocks are judged whole. Judged alone, a jagged edge's pixels either stand still or jump by one, and
        // dropping the fewer would pull the fit to whole pixels.
        const double energy = cv::trace(block.gradients) + kNoise;
        const double weight = std::clamp(2 - 2 * block.error / energy, 0.0, 1.0) / std::sqrt(energy);
        const cv::Matx<double, 2, 6> change{centre.x * unit, centre.y * unit, 1, 0, 0, 0, 0, 0, 0,
                                            centre.x * unit, centre.y * unit, 1};
        normal += change.t() * block.gradients * change * weight;
        right += change.t() * block.pull * weight;
      }
    }
    const cv::Vec6d step = normal.solve(right, cv::DECOMP_CHOLESKY);
    if (!(cv::norm(step) < 8)) break;  // Far outside what a linear step can mean.
    for (int i = 0; i < 3; ++i) {
      camera.dx[i] += static_cast<float>(step[i] * (i < 2 ? unit : 1));
      camera.dy[i] += static_cast<float>(step[3 + i] * (i < 2 ? unit : 1));
    }
  }
  return camera;
}

cv::Mat camera_flow(const CameraMotion& camera, cv::Size grid, cv::Size frame) {
  cv::Mat flow(grid, CV_32FC2);
  for (int y = 0; y < grid.height; ++y) {
    for (int x = 0; x < grid.width; ++x) {
      const cv::Vec3f place = cell_centre(x, y, grid, frame);
      const Offset offset = camera.at(place[0], place[1]);
      flow.at<cv::Vec2f>(y, x) = {offset.x, offset.y};
    }
  }
  return flow;
}

}  // namespace smashpost::motion
