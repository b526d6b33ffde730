#include "cpu/row_chain.h"

#include <atomic>
#include <cassert>
#include <thread>

#include "cpu/program.h"

namespace smashpost::cpu {

namespace {

/// The steps of each kernel: a run of colour effects, or one other.
std::vector<std::span<const Step>> runs_of(std::span<const Step> steps) {
  std::vector<std::span<const Step>> runs;
  for (auto step = steps.begin(); step != steps.end(); step += std::ssize(runs.back()))
    runs.emplace_back(step, std::max(std::find_if_not(step, steps.end(), maps_colours), step + 1));
  return runs;
}

}  // namespace

/// A kernel, and the rows that come to it.
class RowChain::Stage {
 public:
  Stage(RowChain& chain, KernelPtr kernel, Reach reach, int rows, Size result)
      : chain_(chain),
        index_(chain.stages_.size()),
        size_(chain.size_),
        kernel_(std::move(kernel)),
        reach_(reach),
        border_(rows),
        result_(result) {
    if (reach == Reach::kFrame) {
      whole_ = Rows(size_);
      states_ = std::vector<std::atomic<State>>(size_.height);
    }
    for (int worker = 0; worker < chain.workers_.count(); ++worker) {
      View& view = views_.emplace_back(*this);
      view.worker = worker;
      view.spare = Rows({std::max(size_.width, result.width), Input::kSpareRows});
      if (reach == Reach::kRows) view.ring = Ring({size_.width, std::min(2 * rows + 1, size_.height)});
    }
  }

  void replace(KernelPtr kernel) { kernel_ = std::move(kernel); }

  void start(const Frame& frame) {
    for (std::atomic<State>& state : states_) state.store(State::kMissing, std::memory_order_relaxed);
    for (View& view : views_) {
      view.frame = &frame;
      view.ring.clear();
      view.border = {0, size_.height - 1};
    }
    kernel_->survey({frame, chain_.workers_, [this](int worker) -> Input& { return views_[worker]; }});
  }

  void render(int y, const Row& row, int worker) {
    if (reach_ <= Reach::kPosition) chain_.render(index_, y, row, worker);
    if (reach_ == Reach::kRows) {
      const auto middle = static_cast<int>((2 * int64_t{y} + 1) * size_.height / (2 * int64_t{result_.height}));
      views_[worker].border = {middle - border_, middle + border_};
    }
    kernel_->run(views_[worker], y, row);
  }

 private:
  enum class State : uint8_t { kMissing, kClaimed, kReady };

  struct View final : Input {
    explicit View(Stage& owner) : stage(owner) {}

    Row operator[](int y) override {
      y = std::clamp(y, 0, stage.size_.height - 1);
      assert(stage.reach_ >= Reach::kRows && y >= border.first && y <= border.second &&
             "a kernel read past its border");
      if (stage.reach_ == Reach::kFrame) return rows(y, y)[y];
      return ring.get(y, [&](const Row& row) { stage.make(y, row, worker); });
    }

    Rows& rows(int first, int last) override {
      assert(stage.reach_ == Reach::kFrame && "a kernel read past its border");
      for (int y = std::max(first, 0); y <= std::min(last, stage.size_.height - 1); ++y) stage.complete(y, worker);
      return stage.whole_;
    }

    Stage& stage;
    Ring ring;
    std::pair<int, int> border;  ///< The first and the last row that the kernel may read now.
  };

  void make(int y, const Row& row, int worker) {
    chain_.render(index_, y, row, worker);
    repeat_ends(row, size_.width);
  }

  void complete(int y, int worker) {
    std::atomic<State>& state = states_[y];
    while (state.load(std::memory_order_acquire) != State::kReady) {
      if (State expected = State::kMissing; !state.compare_exchange_strong(expected, State::kClaimed)) {
        std::this_thread::yield();  // Another thread is a few microseconds from finishing it.
        continue;
      }
      try {
        make(y, whole_[y], worker);
      } catch (...) {
        state = State::kMissing;
        throw;
      }
      state.store(State::kReady, std::memory_order_release);
    }
  }

  RowChain& chain_;
  size_t index_;
  Size size_;  ///< Of its input.
  KernelPtr kernel_;
  Reach reach_;
  int border_;
  Size result_;
  Rows whole_;
  std::vector<std::atomic<State>> states_;
  std::vector<View> views_;
};

RowChain::RowChain(Source source, Size size, Workers& workers)
    : source_(std::move(source)), size_(size), workers_(workers), spare_(workers.count(), Rows({size.width, 2})) {}

RowChain::~RowChain() = default;

void RowChain::add(KernelPtr kernel, Reach reach, int rows, Size result) {
  stages_.push_back(std::make_unique<Stage>(*this, std::move(kernel), reach, rows, result));
  size_ = result;
}

KernelPtr RowChain::kernel_for(const Plan& plan, std::span<const Step> steps, TableCache* cache) const {
  if (maps_colours(steps.front())) return std::make_unique<Program>(steps, precision_for(plan), cache);
  return steps.front().effect->kernel({plan, steps.front(), workers_.count()});
}

void RowChain::add(const Plan& plan, std::span<const Step> steps, TableCache* cache) {
  steps_.assign(steps.begin(), steps.end());
  for (const std::span<const Step> run : runs_of(steps))
    add(kernel_for(plan, run, cache), run.front().traits.reach, run.front().needs.rows, run.back().output);
}

bool RowChain::adjust(const Plan& plan, std::span<const Step> steps, TableCache* cache) {
  if (!std::ranges::equal(steps, steps_, &Step::has_shape_of)) return false;
  const auto runs = runs_of(steps);
  const auto earlier = runs_of(steps_);
  for (size_t i = 0; i < runs.size(); ++i) {
    if (!std::ranges::equal(runs[i], earlier[i], &Step::equals)) stages_[i]->replace(kernel_for(plan, runs[i], cache));
  }
  steps_.assign(steps.begin(), steps.end());
  return true;
}

void RowChain::start(const Frame& frame, const FrameView& from) {
  from_ = from;
  for (const std::unique_ptr<Stage>& stage : stages_) stage->start(frame);
}

void RowChain::render(size_t count, int y, const Row& row, int worker) {
  count == 0 ? source_(from_, y, row, spare_[worker]) : stages_[count - 1]->render(y, row, worker);
}

}  // namespace smashpost::cpu
