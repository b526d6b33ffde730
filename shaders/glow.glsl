// One axis of a Gaussian blur; `axis` is (1, 0) or (0, 1).
vec4 gaussian_blur(vec2 pos, sampler2D picture, ivec2 axis, ivec2 size, float sigma) {
  int reach = int(ceil(3.5 * sigma));
  vec4 sum = vec4(0.0);
  for (int i = -reach; i <= reach; ++i) {
    sum += vec4(texel(picture, ivec2(pos) + i * axis, size).rgb, 1.0) * exp(float(i * i) * (-0.5 / (sigma * sigma)));
  }
  return sum / sum.a;
}

vec3 bright_part(vec3 light, float threshold, float knee, float ceiling) {
  vec3 held = min(light, ceiling);
  float over = luma(held) - threshold;
  float soft = clamp(over + knee, 0.0, 2.0 * knee);
  return held * (max(over, soft * soft / (4.0 * knee)) / max(luma(held), 1e-6));
}
