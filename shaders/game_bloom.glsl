// The game's bloom. `size` is always that of the picture being drawn.

vec4 bright_part(vec2 pos, sampler2D scene, vec2 size, float threshold) {
  vec3 c = saturate(tap(pos, scene, size).rgb);
  float peak = max(max_channel(c), kBloomFloor);
  return vec4(c / peak * max(peak - threshold, 0.0) * kGameBloomGain, 1.0);
}

// A 3x3 tent of bilinear taps, one source texel apart.
vec4 tent(vec2 pos, sampler2D above, vec2 size, vec2 above_size) {
  vec4 sum = vec4(0.0);
  for (int y = -1; y <= 1; ++y) {
    for (int x = -1; x <= 1; ++x) {
      sum += tap(pos + vec2(x, y) * size / above_size, above, size) * float((2 - abs(x)) * (2 - abs(y)));
    }
  }
  return sum / 16.0;
}

vec4 sum_levels(vec2 pos, sampler2D a, sampler2D b, sampler2D c, sampler2D d, vec2 size, vec4 weights) {
  vec4 sum = mat4(tap(pos, a, size), tap(pos, b, size), tap(pos, c, size), tap(pos, d, size)) * weights;
  return vec4(power(saturate(sum.rgb), kGameBloomGamma), 1.0);
}
