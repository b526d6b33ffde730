/* libsmashpost: Super Smash Bros. Ultimate's post-processing, one frame at a time.
 *
 * One thread at a time may use an instance; instances share nothing. A function that returns int gives SMASHPOST_OK
 * or a negative code, and smashpost_last_error() then says why.
 *
 * After fork(), a child may make new instances with `backend=cpu`, and may destroy any that it inherited. It may also
 * go on using an inherited one, unless that had opened a GPU or was holding frames: every call on such a one fails. No
 * other thread may be inside the library during the fork. Whether a child can open a GPU is up to the driver. */
#ifndef SMASHPOST_H
#define SMASHPOST_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum smashpost_status {
  SMASHPOST_OK = 0,
  SMASHPOST_ERROR = -1,      /* A file, a frame or the device is at fault. */
  SMASHPOST_BAD_OPTION = -2, /* An unknown option, a bad value, or options that conflict. */
  SMASHPOST_NO_MEMORY = -3,
  SMASHPOST_AGAIN = -4 /* From smashpost_receive() and smashpost_pull() alone, and no failure. */
};

enum smashpost_log_level { SMASHPOST_LOG_ERROR, SMASHPOST_LOG_WARNING, SMASHPOST_LOG_INFO, SMASHPOST_LOG_DEBUG };
enum smashpost_side { SMASHPOST_SIDE_MOTION, SMASHPOST_SIDE_DEPTH };
enum smashpost_siting { SMASHPOST_SITING_LEFT, SMASHPOST_SITING_CENTRE, SMASHPOST_SITING_TOP_LEFT };

/* A view of the caller's pixels. Zero it, then fill in what applies. */
typedef struct smashpost_frame {
  const char* pixel_format; /* One of smashpost_pixel_format()'s names, which are FFmpeg's. */
  int width, height;
  uint8_t* planes[4];   /* In FFmpeg's order for that format. */
  ptrdiff_t strides[4]; /* Bytes from a row to the next; may be negative. */
  int matrix;           /* For YUV: the ITU-T H.273 code, as in AVColorSpace. 0 or 2 is guessed from the size. */
  int transfer;   /* The H.273 code. 8 is linear light; 16 and 18 (HDR, for input only) are tone-mapped; else sRGB. */
  int full_range; /* For YUV. */
  int siting;     /* For subsampled YUV: a smashpost_siting. */
  double time;    /* Seconds. It is read from an input, and written by smashpost_pull(). */
} smashpost_frame;

typedef struct smashpost_context smashpost_context;

/* Gets one line with no line end. It may be called from any thread. */
typedef void (*smashpost_log_callback)(void* opaque, int level, const char* line);

const char* smashpost_version(void);
/* The pixel formats that frames may have; NULL past the last. Those named "gray..." are for input only. */
const char* smashpost_pixel_format(int index);

/* NULL when memory is short. */
smashpost_context* smashpost_create(void);
/* Takes NULL too. */
void smashpost_destroy(smashpost_context* instance);
/* With no callback, messages are dropped. */
void smashpost_set_log(smashpost_context* instance, smashpost_log_callback callback, void* opaque);
/* The last failure, in one line; empty if there was none. Valid until the next call on the instance. */
const char* smashpost_last_error(const smashpost_context* instance);

/* Sets an option of the command line by its name, without the dash; `_` may stand for `-`. A repeatable option takes
 * all its values at once, between `|` signs. NULL puts an option back to its default. */
int smashpost_set_option(smashpost_context* instance, const char* name, const char* value);
/* Sets several: "lut=stage.nutexb:aa=fxaa". A backslash or single quotes make a colon part of a value. */
int smashpost_set_options(smashpost_context* instance, const char* options);
/* Makes the options set so far take effect, and reads the files they name. smashpost_process() does this by itself;
 * call it to learn of a bad file sooner. On failure the last options that worked are put back. */
int smashpost_apply_options(smashpost_context* instance);

/* Changes an input's size to the size that its output must have. */
int smashpost_output_size(smashpost_context* instance, int* width, int* height);
/* Motion vectors or depth for the next frame, whose input they must last as long as. The library reads
 * no video itself, so this is how the `motion` and `depth` options get their frames. */
int smashpost_set_side_frame(smashpost_context* instance, int side, const smashpost_frame* frame);
/* Writes `output` before it returns. The two may differ in format, and either may change from call to call. They may
 * be the same pixels, but must not otherwise overlap. No frame is held back, so TAA has only the past to go on. */
int smashpost_process(smashpost_context* instance, const smashpost_frame* input, const smashpost_frame* output);
/* Forgets the frames so far, as after a seek. Any that were sent and not received are dropped. */
int smashpost_flush(smashpost_context* instance);

/* In place of smashpost_process(), these two let TAA look ahead: a frame is held back until `taa-lookahead` later ones
 * have been sent. Call smashpost_receive() after each send, until it gives SMASHPOST_AGAIN. When either fails, all the
 * frames that are waiting are dropped.
 *
 * The pixels of both frames stay in use until the frame is received, and must not overlap. A NULL `input` lets out all
 * that are waiting, as at the end of a stream; more may follow. */
int smashpost_send(smashpost_context* instance, const smashpost_frame* input, const smashpost_frame* output);
/* SMASHPOST_OK says that the output of the oldest frame is written. Frames come out in the order they were sent. */
int smashpost_receive(smashpost_context* instance);

/* The options `r`, `interpolate` and `speed` change how many frames there are. The calls above always give one frame
 * for each, so they pass over those options with a warning. The next four calls follow them, and work without them too.
 *
 * The input's rate, as so many frames in so many seconds. Without it, the rate is taken from the frames' times. */
int smashpost_set_input_rate(smashpost_context* instance, int frames, int seconds);
/* The output's constant rate. `frames` is 0 where each frame keeps its own time. */
int smashpost_output_rate(smashpost_context* instance, int* frames, int* seconds);
/* Copies a frame and its side frames, so their pixels are free at once. Call smashpost_pull() after each push, until it
 * gives SMASHPOST_AGAIN. A NULL `input` lets out all that is waiting, as at the end of a stream; more may follow. */
int smashpost_push(smashpost_context* instance, const smashpost_frame* input);
/* Writes the output's next frame into the pixels of `output`, and sets its time. The format and size must stay the same
 * until all that was pushed has been let out and pulled. When it fails, all the frames that are waiting are dropped. */
int smashpost_pull(smashpost_context* instance, smashpost_frame* output);

/* 1 if a frame's result depends on the frames before it, so that they must come in order; else 0, or a failure. Telling
 * menus from matches does not count. It uses the frames before where they come in order, and works without them. */
int smashpost_is_temporal(smashpost_context* instance);

/* The option table, for a host that builds its own controls. */

enum smashpost_option_kind {
  SMASHPOST_OPTION_FLAG,
  SMASHPOST_OPTION_INTEGER,
  SMASHPOST_OPTION_NUMBER,
  SMASHPOST_OPTION_CHOICE,
  SMASHPOST_OPTION_TEXT,
  SMASHPOST_OPTION_FILE
};

typedef struct smashpost_option_info {
  const char* name;
  const char* group; /* The heading that it is listed under. */
  const char* help;
  const char* default_value;  /* As smashpost_set_option() takes it; empty for none. */
  const char* const* choices; /* Ends with NULL. */
  double min, max;            /* Equal when it has no range. */
  int kind;                   /* A smashpost_option_kind. */
  int repeatable;
} smashpost_option_info;

/* NULL past the last. It stays valid while the library is loaded. */
const smashpost_option_info* smashpost_option(int index);

/* Tables, for a host that keeps the picture on its own GPU. */

enum smashpost_table {
  SMASHPOST_TABLE_WHOLE, /* sRGB to sRGB, for a chain of colour effects alone. */
  /* These four are for such a chain with the game's bloom in it; docs/embedding.md puts them together. */
  SMASHPOST_TABLE_SCENE,  /* sRGB to the light that the bloom is added to. */
  SMASHPOST_TABLE_BRIGHT, /* That light to the part that is blurred. */
  SMASHPOST_TABLE_GLOW,   /* The weighted sum of the blurs to the light to add. */
  SMASHPOST_TABLE_FINISH  /* The square root of the light, bloom included, to sRGB. */
};

/* Writes `size` x `size` x `size` nodes of three floats, over inputs from 0 to 1, with red running fastest. Values
 * above 1 are kept, so clip after interpolating. A chain that the table cannot hold is SMASHPOST_BAD_OPTION. */
int smashpost_bake(smashpost_context* instance, int table, int size, float* rgb);
/* The weight of each of the bloom's blurs, from the largest; 0 past the last. */
float smashpost_bloom_weight(int level);
/* Writes `width` x `height` bytes from the top row: 255 where a pixel is kept, and 0 where it is processed. This is the
 * part of the mask that is the same in every frame: the images and rectangles of `hud`, and all outside `game`. */
int smashpost_hud_mask(smashpost_context* instance, int width, int height, uint8_t* mask);
/* 1 if the options make the library look for Smash's own HUD in an ordinary 8-bit frame, so that the mask may differ
 * from frame to frame; else 0, or a failure. */
int smashpost_finds_hud(smashpost_context* instance);
/* Writes the whole mask of one frame in the same form, at the frame's size: also Smash's own HUD, black borders, and
 * all of a menu. It is the mask that smashpost_process() would use, so call one or the other for each frame, in order.
 */
int smashpost_find_mask(smashpost_context* instance, const smashpost_frame* frame, uint8_t* mask);

#ifdef __cplusplus
}
#endif

#endif
