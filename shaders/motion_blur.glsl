// Motion blur, after McGuire et al., "A Reconstruction Filter for Plausible Motion Blur" (2012), without its depth.
// A streak is the path of a pixel while the shutter is open, in pixels. It is centred on the pixel.

// `motion` is from Chain::motion(). `frames` is how many of them the shutter is open for. Blue marks the HUD.
vec4 streak_at(vec2 pos, vec3 motion, vec2 input_size, vec2 size, float frames, vec2 limits, float radial, vec4 hud) {
  vec2 moved = motion.xy / input_size;
  float speed = length(moved);
  float counted = clamp(min(speed, 2.0 * (speed - limits.x)), 0.0, limits.y);
  vec2 streak = -moved * size * (counted / max(speed, 1e-9) * frames) + (pos - 0.5 * size) * radial;
  return vec4(clamp(streak, -size, size) * (1.0 - hud.r), hud.r, 0.0);
}

// The longest streak in a square of texels that can reach the middle one. `side` is a texel's, in pixels; 0 takes all.
vec4 longest(vec2 pos, sampler2D streaks, ivec2 size, int stride, int first, int last, float side) {
  vec2 best = vec2(0.0);
  for (int y = first; y <= last; ++y) {
    for (int x = first; x <= last; ++x) {
      vec2 streak = texel(streaks, ivec2(pos) * stride + ivec2(x, y), size).xy;
      bool reaches = all(greaterThanEqual(abs(streak) * 0.5, (abs(vec2(x, y)) - 1.0) * side));
      if (reaches && dot(streak, streak) > dot(best, best)) best = streak;
    }
  }
  return vec4(best, 0.0, 0.0);
}

vec4 blur_along(vec2 pos, sampler2D picture, sampler2D streaks, sampler2D tiles, vec2 size, float tile, int samples,
                float randomness, int frame, bool follows_flow) {
  vec4 centre = copy(pos, picture);
  vec2 own = copy(pos, streaks).xy;
  vec2 nearby = copy(pos / tile, tiles).xy;
  vec2 path = follows_flow || length(own) > 0.5 * length(nearby) ? own : nearby;
  if (length(path) <= 0.5) return centre;
  path *= saturate(2.0 * length(path) - 1.0);  // The blur eases in, so that its start draws no line.
  float shift = (unit_fractions(pcg3d(uvec3(pos, frame))).x - 0.5) * randomness;
  vec4 sum = vec4(0.0);
  for (int i = 0; i < samples; ++i) {
    vec2 offset = path * ((float(i) + 0.5 + shift) / float(samples) - 0.5);
    vec3 other = tap(pos + offset, streaks, size).xyz;
    // A tap counts if it passes over this pixel, or this pixel moves off it.
    float passes = saturate(0.5 * max(length(own), length(other.xy)) - length(offset) + 1.0);
    sum += mix(centre, tap(pos + offset, picture, size), other.z > 0.0 ? 0.0 : passes);
  }
  return sum / float(samples);
}
