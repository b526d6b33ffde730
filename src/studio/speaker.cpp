#include "studio/speaker.h"

#include <SDL.h>

namespace smashpost::studio {

Speaker::Speaker(std::unique_ptr<media::SoundReader> sound) : reader_(std::move(sound)) {
  if (!reader_ || SDL_WasInit(SDL_INIT_AUDIO) == 0) return;
  const SDL_AudioSpec wanted{.freq = media::SoundReader::kRate, .format = AUDIO_F32SYS, .channels = 2, .samples = 1024};
  device_ = SDL_OpenAudioDevice(nullptr, 0, &wanted, nullptr, 0);
  top_up();
  SDL_PauseAudioDevice(device_, 0);
}

Speaker::~Speaker() {
  if (device_ != 0) SDL_CloseAudioDevice(device_);
}

void Speaker::top_up() {
  constexpr size_t kOneSecond = sizeof(float) * 2 * media::SoundReader::kRate;
  while (device_ != 0 && SDL_GetQueuedAudioSize(device_) < kOneSecond) {
    const std::vector<float> samples = reader_->next();
    if (samples.empty() || SDL_QueueAudio(device_, samples.data(), samples.size() * sizeof(float)) != 0) return;
  }
}

}  // namespace smashpost::studio
