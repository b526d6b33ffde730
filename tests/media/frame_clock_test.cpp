#include "media/read/frame_clock.h"

#include "support.h"

namespace smashpost::media {

TEST_CASE("millisecond timestamps get their constant rate back, whatever rate the file declares") {
  const AVRational rate =
      GENERATE(AVRational{60, 1}, AVRational{60000, 1001}, AVRational{30000, 1001}, AVRational{75, 1});
  const AVRational declared =
      rate.num == 75 ? rate : GENERATE(AVRational{60, 1}, AVRational{19001, 317}, AVRational{1000, 1});
  const auto stored = [&](int frame) { return std::llround(21.4 + frame * 1000 / av_q2d(rate)); };
  std::vector<int64_t> sample(600);
  for (int frame = 0; frame < 600; ++frame) sample[frame] = stored(frame);
  FrameClock clock({1, 1000}, declared, sample);
  const int64_t first = clock.next(stored(0));
  int wrong = 0;
  for (int frame = 1; frame < 200'000; ++frame) {
    if (frame % 1000 != 0)
      wrong += clock.next(stored(frame)) - first != av_rescale_q(frame, av_inv_q(rate), clock.time_base());
  }
  CHECK(wrong == 0);
}

TEST_CASE("a variable rate keeps its timestamps") {
  const std::vector<int64_t> times{0, 17, 33, 58, 67, 100, 141};
  FrameClock clock({1, 1000}, {60, 1}, times);
  for (const int64_t time : times)
    CHECK(av_rescale_q(clock.next(time), clock.time_base(), {1, 1'000'000}) == time * 1000);
}

}  // namespace smashpost::media
