#include "studio/task.h"

#include "jobs/interrupt.h"

namespace smashpost::studio {

Task::Task(std::string title, const std::function<Sequel(const Control&)>& work)
    : title_(std::move(title)),
      result_(std::async(std::launch::async, work,
                         Control{[this](double fraction) { fraction_ = fraction; }, stop_.get_token()})) {}

double Task::seconds_left() const {
  const double spent = std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  const double done = fraction_;
  return spent > 1 && done > 0 ? spent * (1 - done) / done : -1;
}

bool Task::has_ended() const { return result_.wait_for(std::chrono::seconds(0)) == std::future_status::ready; }

Task::Sequel Task::finish() {
  try {
    return result_.get();
  } catch (const Interrupted&) {
    return nullptr;
  }
}

}  // namespace smashpost::studio
