/* ffmpeg frees a graph that it sets up again, as on a change of size, with no end of stream. The frames that the filter
 * still holds then wait here for the filter that takes its place. */
#ifndef SMASHPOST_HANDOVER_H
#define SMASHPOST_HANDOVER_H

#include <string.h>

#include "libavutil/frame.h"
#include "libavutil/mem.h"
#include "libavutil/thread.h"

typedef struct Handover {
  char* filter;      /* Its name and its options. This is NULL in an empty one. */
  double input_time; /* That of its last input frame, in seconds. */
  AVRational time_base;
  AVFrame** frames;
  int count;
} Handover;

enum { kMostHandovers = 8 };
static Handover handovers[kMostHandovers];
static unsigned handovers_left;
static AVMutex handover_mutex = AV_MUTEX_INITIALIZER;

static void free_handover(Handover* handover) {
  for (int i = 0; i < handover->count; i++) av_frame_free(&handover->frames[i]);
  av_freep(&handover->frames);
  av_freep(&handover->filter);
  handover->count = 0;
}

/* It takes the place of the oldest, since a graph that is closed for good leaves one too. */
static void leave_handover(Handover handover) {
  if (handover.filter && handover.count > 0) {
    ff_mutex_lock(&handover_mutex);
    Handover* place = &handovers[handovers_left++ % kMostHandovers];
    FFSWAP(Handover, *place, handover);
    ff_mutex_unlock(&handover_mutex);
  }
  free_handover(&handover);
}

/* Returns the frames that this filter held just before `time`, which is in seconds. After a seek there are none. */
static Handover take_handover(const char* filter, double time) {
  Handover taken = {0};
  ff_mutex_lock(&handover_mutex);
  for (Handover* one = handovers; one < handovers + kMostHandovers && filter && !taken.filter; one++) {
    if (!one->filter || strcmp(one->filter, filter) != 0) continue;
    const double gap = time - one->input_time;
    if (gap > 0 && gap < 0.5) FFSWAP(Handover, *one, taken);
  }
  ff_mutex_unlock(&handover_mutex);
  return taken;
}

#endif
