/* The smashpost filter for libavfilter: formats, options, and frames in and out. libsmashpost does the work.
 * scripts/build-ffmpeg.sh copies this file into FFmpeg's tree. */

#include <smashpost.h>
#include <smashpost_options.h>

#include "libavfilter/avfilter.h"
#include "libavfilter/buffersink.h"
#include "libavfilter/formats.h"

#include "libavfilter/video.h"
#include "libavutil/avstring.h"
#include "libavutil/mem.h"
#include "libavutil/opt.h"
#include "libavutil/pixdesc.h"
#include "smashpost_handover.h"
#include "smashpost_versions.h"

/* The file that `motion` or `depth` names, read by a graph of its own. */
typedef struct SideInput {
  AVFilterGraph* graph;
  AVFilterContext* sink;
  AVFrame* frame;
  int64_t count;
} SideInput;

/* A frame that the engine has. It keeps all that it was sent with. */
typedef struct Waiting {
  AVFrame *in, *out, *sides[2];
} Waiting;
enum { kMostWaiting = 16 }; /* More than taa_lookahead allows. */

#define FIELD(name, help) char* name;
typedef struct SmashpostContext {
  const AVClass* class;
  SMASHPOST_OPTIONS(FIELD)
  smashpost_context* engine;
  SideInput sides[2];            /* By smashpost_side. */
  Waiting waiting[kMostWaiting]; /* A ring. */
  int64_t sent, received;
  AVRational rate; /* Of the output. It is 0 unless the options retime the frames. */
  AVFrame* latest; /* The last frame that was pushed, while any may be waiting. */
  AVFrame* blank;  /* This describes the latest retimed frame, and has no pixels. */
  int has_begun;
  int closing; /* The graph is being freed, so finished frames go to `left`, and no link may be used. */
  Handover left;
} SmashpostContext;

/* Every option is text that is NULL until given, so the library checks it as the command line does, and knows what
 * should override a config file. */
#define FLAGS (AV_OPT_FLAG_VIDEO_PARAM | AV_OPT_FLAG_FILTERING_PARAM | AV_OPT_FLAG_RUNTIME_PARAM)
#define OPTION(name, help) \
  {#name, help, offsetof(SmashpostContext, name), AV_OPT_TYPE_STRING, {.str = NULL}, 0, 0, FLAGS},
static const AVOption smashpost_options[] = {SMASHPOST_OPTIONS(OPTION){NULL}};

AVFILTER_DEFINE_CLASS(smashpost);

static void forward_log(void* ctx, int level, const char* line) {
  static const int levels[] = {AV_LOG_ERROR, AV_LOG_WARNING, AV_LOG_INFO, AV_LOG_DEBUG};
  av_log(ctx, levels[level], "%s\n", line);
}

/* A library status as an AVERROR, with its message logged. */
static int checked(AVFilterContext* ctx, int status) {
  const SmashpostContext* s = ctx->priv;
  if (status == SMASHPOST_OK) return 0;
  av_log(ctx, AV_LOG_ERROR, "%s\n", smashpost_last_error(s->engine));
  return status == SMASHPOST_NO_MEMORY ? AVERROR(ENOMEM) : AVERROR(EINVAL);
}

static int open_side(AVFilterContext* ctx, SideInput* side, const char* path) {
  char formats[1024] = "";
  const AVFilter* movie = avfilter_get_by_name("movie");
  if (!path) return 0;
  if (!movie) return AVERROR_FILTER_NOT_FOUND;
  for (int i = 0; smashpost_pixel_format(i); i++)
    av_strlcatf(formats, sizeof(formats), "%s%s", i ? "|" : "", smashpost_pixel_format(i));
  side->graph = avfilter_graph_alloc();
  side->frame = av_frame_alloc();
  AVFilterContext* source = side->graph ? avfilter_graph_alloc_filter(side->graph, movie, "side") : NULL;
  AVFilterContext* format = NULL;
  char* url = av_asprintf("file:%s", path);
  int ret =
      source && side->frame && url ? av_opt_set(source, "filename", url, AV_OPT_SEARCH_CHILDREN) : AVERROR(ENOMEM);
  av_free(url);
  if (ret >= 0) ret = avfilter_init_str(source, NULL);
  if (ret >= 0)
    ret = avfilter_graph_create_filter(&format, avfilter_get_by_name("format"), "format", formats, NULL, side->graph);
  if (ret >= 0)
    ret =
        avfilter_graph_create_filter(&side->sink, avfilter_get_by_name("buffersink"), "sink", NULL, NULL, side->graph);
  if (ret >= 0) ret = avfilter_link(source, 0, format, 0);
  if (ret >= 0) ret = avfilter_link(format, 0, side->sink, 0);
  if (ret >= 0) ret = avfilter_graph_config(side->graph, NULL);
  if (ret < 0) av_log(ctx, AV_LOG_ERROR, "%s: %s\n", path, av_err2str(ret));
  return ret;
}

static av_cold int init(AVFilterContext* ctx) {
  SmashpostContext* s = ctx->priv;
  char threads[16];
  s->engine = smashpost_create();
  if (!s->engine) return AVERROR(ENOMEM);
  smashpost_set_log(s->engine, forward_log, ctx);
  snprintf(threads, sizeof(threads), "%d", av_clip(ff_filter_get_nb_threads(ctx), 0, 256));
  int ret = checked(ctx, smashpost_set_option(s->engine, "threads", threads));
  for (const AVOption* option = smashpost_options; option->name && ret >= 0; option++) {
    const char* value = *(char**)((uint8_t*)s + option->offset);
    if (value) ret = checked(ctx, smashpost_set_option(s->engine, option->name, value));
  }
  if (ret >= 0) ret = checked(ctx, smashpost_apply_options(s->engine));
  if (ret >= 0) ret = open_side(ctx, &s->sides[SMASHPOST_SIDE_MOTION], s->motion);
  if (ret >= 0) ret = open_side(ctx, &s->sides[SMASHPOST_SIDE_DEPTH], s->depth);
  return ret;
}

static void release(Waiting* frame) {
  av_frame_free(&frame->in);
  av_frame_free(&frame->out);
  for (size_t i = 0; i < FF_ARRAY_ELEMS(frame->sides); i++) av_frame_free(&frame->sides[i]);
}

static AVFilterFormats* engine_formats(int with_grey) {
  AVFilterFormats* formats = NULL;
  for (int i = 0; smashpost_pixel_format(i); i++) {
    const char* name = smashpost_pixel_format(i);
    if ((with_grey || !av_strstart(name, "gray", NULL)) && ff_add_format(&formats, av_get_pix_fmt(name)) < 0)
      return NULL;
  }
  return formats;
}

/* The output keeps the input's format if the next filter takes it, and the engine converts if not. With `enable` the
 * two must match, since some frames pass untouched. */
static int query_formats(AVFilterContext* ctx) {
  if (ctx->enable_str) return ff_set_common_formats(ctx, engine_formats(0));
  const int ret = ff_formats_ref(engine_formats(1), &ctx->inputs[0]->outcfg.formats);
  return ret < 0 ? ret : ff_formats_ref(engine_formats(0), &ctx->outputs[0]->incfg.formats);
}

static int set_output_size(AVFilterLink* outlink) {
  AVFilterContext* ctx = outlink->src;
  const SmashpostContext* s = ctx->priv;
  outlink->w = ctx->inputs[0]->w;
  outlink->h = ctx->inputs[0]->h;
  const int ret = checked(ctx, smashpost_output_size(s->engine, &outlink->w, &outlink->h));
  if (ret < 0 || !ctx->enable_str || (outlink->w == ctx->inputs[0]->w && outlink->h == ctx->inputs[0]->h)) return ret;
  av_log(ctx, AV_LOG_ERROR, "size cannot be combined with enable: the frames that pass untouched would not fit\n");
  return AVERROR(EINVAL);
}

/* Square pixels stay square, so that `fit=stretch` does stretch. Any others change so that the picture keeps its
 * shape with no bars, unless `fit` asks to crop it or to blur round it. */
static int changes_pixel_shape(AVRational given, const SmashpostContext* s) {
  return given.num > 0 && given.num != given.den && !(s->fit && av_match_name(s->fit, "crop,blur"));
}

static AVRational pixel_shape(AVRational given, const AVFilterContext* ctx) {
  const AVFilterLink* in = ctx->inputs[0];
  const AVFilterLink* out = ctx->outputs[0];
  return changes_pixel_shape(given, ctx->priv)
             ? av_mul_q(given, av_div_q(av_make_q(in->w, in->h), av_make_q(out->w, out->h)))
             : given;
}

static int config_output(AVFilterLink* outlink) {
  AVFilterContext* ctx = outlink->src;
  SmashpostContext* s = ctx->priv;
  const AVRational given = LINK_RATE(ctx->inputs[0]);
  int ret = set_output_size(outlink);
  if (ret >= 0 && changes_pixel_shape(ctx->inputs[0]->sample_aspect_ratio, s))
    ret = checked(ctx, smashpost_set_option(s->engine, "fit", "stretch"));
  if (ret >= 0) outlink->sample_aspect_ratio = pixel_shape(ctx->inputs[0]->sample_aspect_ratio, ctx);
  if (ret >= 0 && given.num > 0 && given.den > 0)
    ret = checked(ctx, smashpost_set_input_rate(s->engine, given.num, given.den));
  if (ret >= 0) ret = checked(ctx, smashpost_output_rate(s->engine, &s->rate.num, &s->rate.den));
  if (ret < 0 || s->rate.num == 0) return ret;
  if (ctx->enable_str) {
    av_log(ctx, AV_LOG_ERROR,
           "r, interpolate and speed cannot be combined with enable: the stream has one frame rate\n");
    return AVERROR(EINVAL);
  }
  /* The time base holds the rate's steps exactly, and the first frame's time to the millisecond. */
  const int64_t ticks = (int64_t)s->rate.num * 1000 / av_gcd(s->rate.num, 1000);
  outlink->time_base = av_make_q(1, ticks <= 10000000 ? (int)ticks : s->rate.num);
  LINK_RATE(outlink) = s->rate;
  return 0;
}

static smashpost_frame view_of(const AVFrame* frame) {
  smashpost_frame view = {
      .pixel_format = av_get_pix_fmt_name(frame->format),
      .width = frame->width,
      .height = frame->height,
      .matrix = frame->colorspace,
      .transfer = frame->color_trc,
      .full_range = frame->color_range == AVCOL_RANGE_JPEG,
  };
  if (frame->chroma_location == AVCHROMA_LOC_CENTER) view.siting = SMASHPOST_SITING_CENTRE;
  if (frame->chroma_location == AVCHROMA_LOC_TOPLEFT) view.siting = SMASHPOST_SITING_TOP_LEFT;
  for (int i = 0; i < 4; i++) {
    view.planes[i] = frame->data[i];
    view.strides[i] = frame->linesize[i];
  }
  return view;
}

static smashpost_frame timed_view_of(const AVFrame* frame, const AVFilterLink* link) {
  smashpost_frame view = view_of(frame);
  view.time = frame->pts == AV_NOPTS_VALUE ? 0 : (double)frame->pts * av_q2d(link->time_base);
  return view;
}

static int is_yuv(const AVPixFmtDescriptor* format) {
  return format->nb_components >= 3 && !(format->flags & AV_PIX_FMT_FLAG_RGB);
}

/* `out` starts with the tags of `in`. Those that a change of format or of light makes untrue are set here. */
static void retag(AVFrame* out, const AVFrame* in, const AVFilterLink* outlink) {
  const AVPixFmtDescriptor* from = av_pix_fmt_desc_get(in->format);
  const AVPixFmtDescriptor* to = av_pix_fmt_desc_get(out->format);
  const int jpeg_in = av_strstart(from->name, "yuvj", NULL);
  const int jpeg_out = av_strstart(to->name, "yuvj", NULL);
  const int hdr = in->color_trc == AVCOL_TRC_SMPTE2084 || in->color_trc == AVCOL_TRC_ARIB_STD_B67;
  out->sample_aspect_ratio = pixel_shape(in->sample_aspect_ratio, outlink->src);
  if (hdr) {
    out->color_primaries = AVCOL_PRI_BT709;
    out->colorspace = AVCOL_SPC_BT709;
    av_frame_remove_side_data(out, AV_FRAME_DATA_MASTERING_DISPLAY_METADATA);
    av_frame_remove_side_data(out, AV_FRAME_DATA_CONTENT_LIGHT_LEVEL);
    av_frame_remove_side_data(out, AV_FRAME_DATA_DYNAMIC_HDR_PLUS);
  }
  if (to->flags & AV_PIX_FMT_FLAG_FLOAT) {
    out->color_trc = AVCOL_TRC_LINEAR;
  } else if (in->color_trc == AVCOL_TRC_LINEAR || hdr) {
    out->color_trc = is_yuv(to) ? AVCOL_TRC_BT709 : AVCOL_TRC_IEC61966_2_1;
  }
  if (!is_yuv(to)) {
    out->colorspace = AVCOL_SPC_RGB;
    out->color_range = AVCOL_RANGE_JPEG;
    return;
  }
  if (!is_yuv(from) || in->colorspace == AVCOL_SPC_UNSPECIFIED) {
    out->colorspace = in->width >= 1280 || in->height >= 720 ? AVCOL_SPC_BT709 : AVCOL_SPC_SMPTE170M;
  }
  if (jpeg_out && !jpeg_in) out->colorspace = AVCOL_SPC_BT470BG;
  if (!is_yuv(from) || jpeg_in != jpeg_out) out->color_range = jpeg_out ? AVCOL_RANGE_JPEG : AVCOL_RANGE_MPEG;
  if (!is_yuv(from) && LINK_MATRIX(outlink) != AVCOL_SPC_UNSPECIFIED) out->colorspace = LINK_MATRIX(outlink);
  if (!is_yuv(from) && LINK_RANGE(outlink) != AVCOL_RANGE_UNSPECIFIED) out->color_range = LINK_RANGE(outlink);
  if (to->log2_chroma_w > from->log2_chroma_w) out->chroma_location = AVCHROMA_LOC_CENTER;
}

/* Hands the engine this frame's motion vectors or depth. A single still serves for every frame. */
static int advance_side(AVFilterContext* ctx, int kind, Waiting* frame) {
  SmashpostContext* s = ctx->priv;
  SideInput* side = &s->sides[kind];
  if (!side->graph) return 0;
  AVFrame* next = av_frame_alloc();
  const int ret = next ? av_buffersink_get_frame(side->sink, next) : AVERROR(ENOMEM);
  if (ret >= 0) {
    FFSWAP(AVFrame*, side->frame, next);
    side->count++;
  }
  av_frame_free(&next);
  if (ret < 0 && !(ret == AVERROR_EOF && side->count == 1)) {
    av_log(ctx, AV_LOG_ERROR, "The %s file ends after %" PRId64 " frames\n",
           kind == SMASHPOST_SIDE_MOTION ? "motion" : "depth", side->count);
    return AVERROR(EINVAL);
  }
  frame->sides[kind] = av_frame_clone(side->frame);
  if (!frame->sides[kind]) return AVERROR(ENOMEM);
  const smashpost_frame view = view_of(side->frame);
  return checked(ctx, smashpost_set_side_frame(s->engine, kind, &view));
}

static int pass_on(AVFilterContext* ctx, AVFrame* out) {
  SmashpostContext* s = ctx->priv;
  if (!s->closing) return ff_filter_frame(ctx->outputs[0], out);
  const int ret = av_dynarray_add_nofree(&s->left.frames, &s->left.count, out);
  if (ret < 0) av_frame_free(&out);
  return ret;
}

/* Passes on every frame that the engine has finished. With `all`, none goes on waiting for later ones. */
static int deliver(AVFilterContext* ctx, int all) {
  SmashpostContext* s = ctx->priv;
  int ret = all ? checked(ctx, smashpost_send(s->engine, NULL, NULL)) : 0;
  while (ret >= 0) {
    const int status = smashpost_receive(s->engine);
    if (status != SMASHPOST_OK) return status == SMASHPOST_AGAIN ? 0 : checked(ctx, status);
    Waiting* frame = &s->waiting[s->received++ % kMostWaiting];
    AVFrame* out = frame->out;
    frame->out = NULL;
    release(frame);
    ret = pass_on(ctx, out);
  }
  return ret;
}

static int send_frame(AVFilterLink* inlink, Waiting* frame) {
  AVFilterContext* ctx = inlink->dst;
  SmashpostContext* s = ctx->priv;
  AVFilterLink* outlink = ctx->outputs[0];
  const AVFrame* in = frame->in;
  inlink->w = in->width; /* The size may change in mid-stream. */
  inlink->h = in->height;
  int ret = set_output_size(outlink);
  if (ret < 0) return ret;
  frame->out = ff_get_video_buffer(outlink, outlink->w, outlink->h);
  ret = frame->out ? av_frame_copy_props(frame->out, in) : AVERROR(ENOMEM);
  if (ret < 0) return ret;
  retag(frame->out, in, outlink);
  const smashpost_frame input = timed_view_of(in, inlink);
  const smashpost_frame output = view_of(frame->out);
  ret = checked(ctx, smashpost_send(s->engine, &input, &output));
  if (ret >= 0) s->sent++;
  return ret;
}

/* Returns a frame with the size, the format and the tags of `model` and no pixels, or NULL. */
static AVFrame* blank_like(const AVFrame* model) {
  AVFrame* frame = model ? av_frame_alloc() : NULL;
  if (!frame || av_frame_copy_props(frame, model) < 0) {
    av_frame_free(&frame);
    return NULL;
  }
  frame->format = model->format;
  frame->width = model->width;
  frame->height = model->height;
  return frame;
}

/* Returns a frame for the engine to draw a retimed one into, or NULL. */
static AVFrame* retimed_frame(AVFilterContext* ctx) {
  SmashpostContext* s = ctx->priv;
  AVFilterLink* outlink = s->closing ? NULL : ctx->outputs[0];
  AVFrame* out = outlink ? ff_get_video_buffer(outlink, outlink->w, outlink->h) : blank_like(s->blank);
  if (out && (outlink ? av_frame_copy_props(out, s->latest) : av_frame_get_buffer(out, 0)) < 0) av_frame_free(&out);
  if (!out || !outlink) return out;
  retag(out, s->latest, outlink);
  av_frame_free(&s->blank);
  s->blank = blank_like(out);
  return out;
}

/* As deliver(), for retimed frames. */
static int deliver_retimed(AVFilterContext* ctx, int all) {
  SmashpostContext* s = ctx->priv;
  int ret = all ? checked(ctx, smashpost_push(s->engine, NULL)) : 0;
  while (ret >= 0) {
    AVFrame* out = retimed_frame(ctx);
    if (!out) return AVERROR(ENOMEM);
    smashpost_frame view = view_of(out);
    const int status = smashpost_pull(s->engine, &view);
    if (status != SMASHPOST_OK) {
      av_frame_free(&out);
      if (all) av_frame_free(&s->latest);
      return status == SMASHPOST_AGAIN ? 0 : checked(ctx, status);
    }
    av_frame_remove_side_data(s->latest, AV_FRAME_DATA_A53_CC); /* A caption is sent once. */
    out->pts = llrint(view.time / av_q2d(s->left.time_base));
    FRAME_DURATION(out) = av_rescale_q(1, av_inv_q(s->rate), s->left.time_base);
    ret = pass_on(ctx, out);
  }
  return ret;
}

static int retime_frame(AVFilterLink* inlink, AVFrame* in) {
  AVFilterContext* ctx = inlink->dst;
  SmashpostContext* s = ctx->priv;
  Waiting frame = {.in = in};
  int ret = s->latest && (in->width != inlink->w || in->height != inlink->h) ? deliver_retimed(ctx, 1) : 0;
  inlink->w = in->width;
  inlink->h = in->height;
  const smashpost_frame input = timed_view_of(in, inlink);
  if (ret >= 0) ret = set_output_size(ctx->outputs[0]);
  if (ret >= 0) ret = advance_side(ctx, SMASHPOST_SIDE_MOTION, &frame);
  if (ret >= 0) ret = advance_side(ctx, SMASHPOST_SIDE_DEPTH, &frame);
  if (ret >= 0) ret = checked(ctx, smashpost_push(s->engine, &input));
  FFSWAP(AVFrame*, s->latest, frame.in);
  release(&frame);
  return ret < 0 ? ret : deliver_retimed(ctx, 0);
}

static char* identity_of(AVFilterContext* ctx) {
  char* options = NULL;
  if (av_opt_serialize(ctx->priv, 0, AV_OPT_SERIALIZE_SKIP_DEFAULTS, &options, '=', ':') < 0) return NULL;
  char* identity = av_asprintf("%s %s", ctx->name, options);
  av_free(options);
  return identity;
}

/* Passes on a frame of the last graph in the size and the format of this one. */
static int pass_on_converted(AVFilterContext* ctx, smashpost_context* converter, const AVFrame* earlier,
                             AVRational base) {
  AVFilterLink* outlink = ctx->outputs[0];
  AVFrame* out = ff_get_video_buffer(outlink, outlink->w, outlink->h);
  int ret = out ? av_frame_copy_props(out, earlier) : AVERROR(ENOMEM);
  if (ret >= 0) {
    retag(out, earlier, outlink);
    out->sample_aspect_ratio = outlink->sample_aspect_ratio;
    out->pts = av_rescale_q(earlier->pts, base, outlink->time_base);
    const smashpost_frame input = view_of(earlier);
    const smashpost_frame output = view_of(out);
    if (smashpost_process(converter, &input, &output) == SMASHPOST_OK) return ff_filter_frame(outlink, out);
    av_log(ctx, AV_LOG_ERROR, "%s\n", smashpost_last_error(converter));
    ret = AVERROR(EINVAL);
  }
  av_frame_free(&out);
  return ret;
}

/* Passes on what the filter before this one still held, if `first` follows that. */
static int take_over(AVFilterContext* ctx, const AVFrame* first) {
  char* identity = identity_of(ctx);
  Handover earlier = take_handover(identity, (double)first->pts * av_q2d(ctx->inputs[0]->time_base));
  av_free(identity);
  if (earlier.count == 0) return 0;
  char size[32];
  snprintf(size, sizeof(size), "%dx%d", ctx->outputs[0]->w, ctx->outputs[0]->h);
  const char* const options[][2] = {{"size", size}, {"fit", "stretch"}, {"source", "gameplay"}, {"backend", "cpu"}};
  smashpost_context* converter = smashpost_create();
  int ret = converter ? 0 : AVERROR(ENOMEM);
  for (size_t i = 0; i < FF_ARRAY_ELEMS(options) && converter; i++)
    smashpost_set_option(converter, options[i][0], options[i][1]);
  for (int i = 0; i < earlier.count && ret >= 0; i++)
    ret = pass_on_converted(ctx, converter, earlier.frames[i], earlier.time_base);
  smashpost_destroy(converter);
  free_handover(&earlier);
  return ret;
}

/* Returns what stands in the way of a frame, as an AVERROR. */
static int admit(AVFilterContext* ctx, const AVFrame* in) {
  SmashpostContext* s = ctx->priv;
  if (IS_INTERLACED(in) && (s->rate.num > 0 || ctx->outputs[0]->h != ctx->inputs[0]->h)) {
    av_log(ctx, AV_LOG_ERROR, "The input is interlaced, and its fields would be mixed; put bwdif ahead of smashpost\n");
    return AVERROR(EINVAL);
  }
  const int is_first = !s->has_begun;
  s->has_begun = 1;
  const int ret = is_first ? take_over(ctx, in) : 0;
  s->left.time_base = ctx->outputs[0]->time_base;
  s->left.input_time = (double)in->pts * av_q2d(ctx->inputs[0]->time_base);
  return ret;
}

static int filter_frame(AVFilterLink* inlink, AVFrame* in) {
  AVFilterContext* ctx = inlink->dst;
  SmashpostContext* s = ctx->priv;
  int ret = admit(ctx, in);
  if (ret < 0) {
    av_frame_free(&in);
    return ret;
  }
  if (s->rate.num > 0) return retime_frame(inlink, in);
  AVFilterLink* outlink = ctx->outputs[0];
  const int untouched =
      ctx->is_disabled && in->format == outlink->format && in->width == outlink->w && in->height == outlink->h;
  Waiting* frame = &s->waiting[s->sent % kMostWaiting];
  frame->in = in;
  ret = deliver(ctx, untouched || in->width != inlink->w || in->height != inlink->h);
  if (ret >= 0) ret = advance_side(ctx, SMASHPOST_SIDE_MOTION, frame);
  if (ret >= 0) ret = advance_side(ctx, SMASHPOST_SIDE_DEPTH, frame);
  if (ret >= 0 && untouched) {
    frame->in = NULL;
    release(frame);
    return ff_filter_frame(outlink, in);
  }
  if (ret >= 0) ret = send_frame(inlink, frame);
  if (ret >= 0) return deliver(ctx, 0);
  release(frame);
  return ret;
}

static int request_frame(AVFilterLink* outlink) {
  AVFilterContext* ctx = outlink->src;
  const SmashpostContext* s = ctx->priv;
  const int ret = ff_request_frame(ctx->inputs[0]);
  if (ret == AVERROR_EOF && s->latest) return deliver_retimed(ctx, 1);
  return ret == AVERROR_EOF && s->received < s->sent ? deliver(ctx, 1) : ret;
}

/* A command that fails leaves the filter as it was. */
static int process_command(AVFilterContext* ctx, const char* name, const char* value, char* reply, int reply_size,
                           int flags) {
  const SmashpostContext* s = ctx->priv;
  (void)reply, (void)reply_size, (void)flags;
  if (!av_opt_find(ctx->priv, name, NULL, 0, 0)) return AVERROR(ENOSYS);
  if (av_match_name(name, "size,motion,depth,r,interpolate,speed")) {
    av_log(ctx, AV_LOG_ERROR, "%s cannot change while the filter runs\n", name);
    return AVERROR(EINVAL);
  }
  const int ret = checked(ctx, smashpost_set_option(s->engine, name, value));
  return ret < 0 ? ret : checked(ctx, smashpost_apply_options(s->engine));
}

static av_cold void uninit(AVFilterContext* ctx) {
  SmashpostContext* s = ctx->priv;
  /* The frames that it still holds go to the next filter of this name. */
  s->closing = 1;
  if (s->latest) deliver_retimed(ctx, 1);
  if (s->received < s->sent) deliver(ctx, 1);
  if (s->left.count > 0) s->left.filter = identity_of(ctx);
  leave_handover(s->left);
  smashpost_destroy(s->engine);
  av_frame_free(&s->latest);
  av_frame_free(&s->blank);
  for (int i = 0; i < kMostWaiting; i++) release(&s->waiting[i]);
  for (size_t i = 0; i < FF_ARRAY_ELEMS(s->sides); i++) {
    av_frame_free(&s->sides[i].frame);
    avfilter_graph_free(&s->sides[i].graph);
  }
}

static const AVFilterPad inputs[] = {{.name = "default", .type = AVMEDIA_TYPE_VIDEO, .filter_frame = filter_frame}};
static const AVFilterPad outputs[] = {
    {.name = "default", .type = AVMEDIA_TYPE_VIDEO, .config_props = config_output, .request_frame = request_frame}};

const FILTER_DEFINITION ff_vf_smashpost = {
    PUBLIC(name) = "smashpost",
    PUBLIC(description) = NULL_IF_CONFIG_SMALL("Apply Super Smash Bros. Ultimate's post-processing."),
    PUBLIC(priv_class) = &smashpost_class,
    PUBLIC(flags) = AVFILTER_FLAG_SUPPORT_TIMELINE_INTERNAL,
    .priv_size = sizeof(SmashpostContext),
    .init = init,
    .uninit = uninit,
    .process_command = process_command,
    FILTER_INPUTS(inputs),
    FILTER_OUTPUTS(outputs),
    FILTER_QUERY_FUNC(query_formats),
};
