/* Everything that differs for the filter between FFmpeg 5.1 and 9. No other file tests FFmpeg's version. */
#ifndef SMASHPOST_VERSIONS_H
#define SMASHPOST_VERSIONS_H

#include "libavfilter/avfilter.h"
#include "libavfilter/filters.h"
#include "libavfilter/version.h"
#include "libavutil/frame.h"

#if LIBAVFILTER_VERSION_INT < AV_VERSION_INT(10, 4, 100) /* 7.1 */
#include "libavfilter/internal.h"
#endif

/* From 7.1, a link's frame rate is private to the filters. */
#if LIBAVFILTER_VERSION_INT >= AV_VERSION_INT(10, 4, 100)
#define LINK_RATE(link) ff_filter_link(link)->frame_rate
#else
#define LINK_RATE(link) (link)->frame_rate
#endif

#if LIBAVFILTER_VERSION_MAJOR >= 9 /* 6 */
#define FRAME_DURATION(frame) (frame)->duration
#else
#define FRAME_DURATION(frame) (frame)->pkt_duration
#endif

#ifdef AV_FRAME_FLAG_INTERLACED /* 6.1 */
#define IS_INTERLACED(frame) (((frame)->flags & AV_FRAME_FLAG_INTERLACED) != 0)
#else
#define IS_INTERLACED(frame) ((frame)->interlaced_frame != 0)
#endif

/* From 8, a filter's public fields are a member of its definition. */
#if LIBAVFILTER_VERSION_MAJOR >= 11
#define FILTER_DEFINITION FFFilter
#define PUBLIC(field) .p.field
#else
#define FILTER_DEFINITION AVFilter
#define PUBLIC(field) .field
#endif

/* From 7, filters agree on a matrix and range ahead of the frames. These are the agreed ones, or unspecified. */
#if LIBAVFILTER_VERSION_MAJOR >= 10
#define LINK_MATRIX(link) (link)->colorspace
#define LINK_RANGE(link) (link)->color_range
#else
#define LINK_MATRIX(link) ((void)(link), AVCOL_SPC_UNSPECIFIED)
#define LINK_RANGE(link) ((void)(link), AVCOL_RANGE_UNSPECIFIED)
#endif

#endif
