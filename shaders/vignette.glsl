// Darkens with the distance from a rounded rectangle.
vec3 vignette(vec3 c, vec2 pos, vec2 size, float strength, vec2 clear, float corner, float feather) {
  float outside = length(max(abs(pos / size - 0.5) - clear + corner, 0.0)) - corner;
  return c * (1.0 - strength * smoothstep(0.0, max(feather, 1e-6), outside));
}
