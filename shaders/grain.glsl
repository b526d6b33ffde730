// Each row is a stretch of one line of noise, and starts at one of `starts` places in it.

float grain_noise(uint place) {
  vec3 fractions = unit_fractions(pcg3d(uvec3(place, 0u, 0u)));
  return fractions.x - fractions.y;
}

vec3 grain(vec3 c, vec2 pos, float strength, bool coloured, int seed, int frame, int starts) {
  uvec3 places = pcg3d(uvec3(pos.y, frame, seed)) % uint(starts) + uint(pos.x);
  vec3 noise = vec3(grain_noise(places.x));
  if (coloured) noise.gb = vec2(grain_noise(places.y), grain_noise(places.z));
  float level = saturate(luma(c));
  return max(c + noise * (strength * 0.5 * sqrt(level * (1.0 - level))), 0.0);
}
