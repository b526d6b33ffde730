// Anti-aliasing for recordings. effects/taa/model.h has the method, and terms.h the same terms.

vec4 cubic_weights(float t) {
  float outer = -0.75 * t * (1.0 - t), second = (1.25 * t - 2.25) * t * t + 1.0;
  return vec4(outer * (1.0 - t), second, 1.0 - outer - second, outer * t);
}

vec4 warp(vec2 pos, sampler2D picture, ivec2 size, vec3 offset) {
  vec2 at = clamp(floor(pos) + offset.xy, vec2(0.0), vec2(size - 1));
  vec4 across = cubic_weights(fract(at.x));
  ivec2 p = ivec2(at);
#define TAP(x, y) texel(picture, p + ivec2(x, y), size)
#define ROW(y) mat4(TAP(-1, y), TAP(0, y), TAP(1, y), TAP(2, y)) * across
  return mat4(ROW(-1), ROW(0), ROW(1), ROW(2)) * cubic_weights(fract(at.y));
}

vec4 trusted(vec2 pos, vec4 warped, sampler2D picture, ivec2 size, float trusted_spread) {
  ivec2 p = ivec2(pos);
#define OVER_CROSS(f) f(f(f(TAP(-1, 0), TAP(1, 0)), f(TAP(0, -1), TAP(0, 1))), TAP(0, 0))
  vec4 stray = (warped - clamp(warped, OVER_CROSS(min), OVER_CROSS(max))) * 255.0;
  float spread = max(stray.r, max(stray.g, stray.b)) - min(stray.r, min(stray.g, stray.b));
  return mix(TAP(0, 0), warped, clamp(2.0 - spread / trusted_spread, 0.0, 1.0));
}

vec4 lumas_of(vec2 pos, sampler2D own, sampler2D smoothed, sampler2D before, sampler2D after, vec3 weights) {
  return weights * 255.0 * mat4x3(copy(pos, own).rgb, copy(pos, smoothed).rgb, copy(pos, before).rgb, copy(pos, after).rgb);
}

// One channel's samples round a pixel. Each vec4 is the frame, its SMAA, and the frames before and after.
struct Samples {
  vec4 centre, left, right, above, below;
  vec4 corners;  // The frame's four.
};

// The first eight candidates.
mat2x4 differences(Samples s) {
  float c = s.centre.x;
  vec4 around = (s.left + s.right + s.above + s.below) * 0.25;
  return mat2x4(vec4(s.centre.y, (s.left.x + s.right.x) * 0.5, (s.above.x + s.below.x) * 0.5, dot(s.corners, vec4(0.25))) - c,
                vec4(s.centre.zw - c, around.zw - around.x));
}

Samples luma_samples(sampler2D picture, ivec2 size, ivec2 p) {
  return Samples(TAP(0, 0), TAP(-1, 0), TAP(1, 0), TAP(0, -1), TAP(0, 1), vec4(TAP(-1, -1).x, TAP(1, -1).x, TAP(-1, 1).x, TAP(1, 1).x));
}

// Twelve numbers a cell lie in three texels side by side.
vec4 cell(sampler2D cells, ivec2 p, int part) { return texelFetch(cells, ivec2(3 * p.x + part, p.y), 0); }

vec4 part_for(vec2 pos, vec4 first, vec4 second, vec4 third) {
  int part = int(pos.x) % 3;
  return part == 0 ? first : part == 1 ? second : third;
}

vec4 measure_block(vec2 pos, sampler2D lumas, ivec2 size) {
  vec4 sum = vec4(0.0);
  for (int i = 0; i < 4; ++i) {
    Samples s = luma_samples(lumas, size, min(ivec2(pos) / ivec2(3, 1) * 2 + ivec2(i % 2, i / 2), size - 1));
    mat2x4 d = differences(s);
    vec2 fine = d[1].xy - d[1].zw;
    float bend = d[0].y + d[0].z, slope = (abs(s.right.x - s.left.x) + abs(s.below.x - s.above.x)) * 0.5;
    sum += abs(part_for(pos, vec4(d[0].xyz, d[0].w - bend), vec4(slope, s.centre.x, fine),
                        vec4(d[1].xy + 2.0 * d[1].zw, fine.x - fine.y, fine.x + fine.y - bend)));
  }
  return sum * 0.25;
}

// Over `count` cells, from `first` past this cell's place times `stride`.
vec4 mean_of_cells(vec2 pos, sampler2D cells, ivec2 size, ivec2 stride, ivec2 count, int first) {
  vec4 sum = vec4(0.0);
  for (int y = 0; y < count.y; ++y) {
    for (int x = 0; x < count.x; ++x)
      sum += cell(cells, clamp(ivec2(pos) / ivec2(3, 1) * stride + ivec2(x, y) + first, ivec2(0), size - 1), int(pos.x) % 3);
  }
  return sum / float(count.x * count.y);
}

vec4 level_of(vec4 measure) { return vec4(floatBitsToInt(measure + 0.5)) / 16777216.0 - 64.5; }

mat3x4 weights_at(vec2 pos, sampler2D first, sampler2D second, sampler2D third) {
  return mat3x4(copy(pos * 0.5, first), copy(pos * 0.5, second), copy(pos * 0.5, third));
}

// `limits` are kSlack and kNear.
float change_of(Samples s, mat3x4 weights, vec2 limits) {
  mat2x4 d = differences(s);
  vec4 apart = vec4(s.left.x, s.right.x, s.above.x, s.below.x) - s.centre.x;
  float level = 3.0 * s.centre.x + dot(apart, vec4(0.25)) + (d[1].x + d[1].y) * 0.5;
  float lift = (dot(apart, apart) * 0.25 + dot(d[1].xy, d[1].xy) * 0.5) / (abs(level) + 30.0);
  vec4 lows = min(min(apart, s.corners - s.centre.x), 0.0), highs = max(max(apart, s.corners - s.centre.x), 0.0);
  float low = min(min_channel(lows.rgb), lows.a), high = max(max_channel(highs.rgb), highs.a);
  vec4 others = vec4(lift, high, low, dot(clamp(d[1].xy, -limits.y, limits.y), vec2(1.0)));
  float change = dot(d[0], weights[0]) + dot(d[1], weights[1]) + dot(others, weights[2]);
  return clamp(change, low - limits.x, high + limits.x) / 255.0;
}

vec4 change_luma(vec2 pos, sampler2D own, sampler2D lumas, mat3x4 weights, ivec2 size, vec2 limits) {
  return max(copy(pos, own) + change_of(luma_samples(lumas, size, ivec2(pos)), weights, limits), 0.0);
}

vec4 change_colour(vec2 pos, sampler2D picture, sampler2D smoothed, sampler2D before, sampler2D after, mat3x4 weights,
                   ivec2 size, vec2 limits) {
  ivec2 p = ivec2(pos);
  // A column for each channel.
#define ALL(x, y) transpose(mat4(TAP(x, y), copy(pos, smoothed), texel(before, p + ivec2(x, y), size), texel(after, p + ivec2(x, y), size))) * 255.0
  mat4 centre = ALL(0, 0), left = ALL(-1, 0), right = ALL(1, 0), above = ALL(0, -1), below = ALL(0, 1);
  mat4 corners = transpose(mat4(TAP(-1, -1), TAP(1, -1), TAP(-1, 1), TAP(1, 1))) * 255.0;
#define CHANGE(c) change_of(Samples(centre[c], left[c], right[c], above[c], below[c], corners[c]), weights, limits)
  return max(TAP(0, 0) + vec4(CHANGE(0), CHANGE(1), CHANGE(2), 0.0), 0.0);
}
