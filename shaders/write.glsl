// Finished RGB to a frame's planes.

// See kExcessFalloff in color/transfer.h.
vec3 restore_excess(vec3 result, vec3 source) {
  vec3 seen = saturate(source);
  return result + (source - seen) * saturate(1.0 - max_channel(abs(result - seen)) * kExcessFalloff);
}

vec3 restore_hud(vec3 result, vec3 source, vec4 mask) { return mix(result, source, mask.r); }

// The 8x8 Bayer matrix, as in cpu/row_io.cpp.
float dither_threshold(vec2 pos) {
  ivec2 p = ivec2(pos);
  int rank = 0;
  for (int bit = 0; bit < 3; ++bit) rank = rank << 2 | ((p.x ^ p.y) >> bit & 1) << 1 | (p.y >> bit & 1);
  return (float(rank) + 0.5) / 64.0;
}

// Rounds to whole codes of 0..peak, and scales them by `unit` to what the plane's texture stores.
vec4 quantise(vec4 c, vec2 pos, float peak, float unit, bool dither) {
  return clamp(floor(c * peak + (dither ? dither_threshold(pos) : 0.5)), 0.0, peak) * unit;
}

// For a plane with three samples a pixel; `order` lists the channel that each sample takes.
vec4 spread_samples(vec2 pos, sampler2D picture, ivec3 order) {
  ivec2 p = ivec2(pos);
  return vec4(texelFetch(picture, ivec2(p.x / 3, p.y), 0)[order[p.x % 3]]);
}
