// Radial distortion, with more of it towards blue. The picture is sampled at `taps` points along the spectrum, whose
// two ends have `bends`.
vec4 lens(vec2 pos, sampler2D picture, vec2 size, vec2 bends, float zoom, int taps) {
  vec2 from_centre = (pos / size - 0.5) * zoom;
  vec3 sum = vec3(0.0), total = vec3(0.0);
  for (int i = 0; i < taps; ++i) {
    float t = (float(i) + 0.5) / float(taps);
    vec3 weight = max(1.0 - 3.0 * abs(t - vec3(1.0, 3.0, 5.0) / 6.0), 1e-4);
    float bend = mix(bends.x, bends.y, t) * dot(from_centre, from_centre);
    sum += tap((from_centre * (1.0 + bend) + 0.5) * size, picture, size).rgb * weight;
    total += weight;
  }
  return vec4(sum / total, 1.0);
}
