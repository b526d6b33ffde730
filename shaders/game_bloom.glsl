// The game's bloom. `size` is always that of the picture being drawn.

vec4 bright_part(vec2 pos, sampler2D scene, vec2 size, float threshold, float least, float gain) {
  vec3 c = saturate(exact_tap(pos, scene, size).rgb);
  float peak = max(max_channel(c), least);
  return vec4(c / peak * max(peak - threshold, 0.0) * gain, 1.0);
}

vec4 sum_levels(vec2 pos, sampler2D a, sampler2D b, sampler2D c, sampler2D d, vec2 size, vec4 weights, float gamma) {
  vec4 sum = mat4(exact_tap(pos, a, size), exact_tap(pos, b, size), exact_tap(pos, c, size), exact_tap(pos, d, size)) *
             weights;
  return vec4(power(saturate(sum.rgb), gamma), 1.0);
}
