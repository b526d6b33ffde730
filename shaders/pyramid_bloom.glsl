// The 13-tap downsample of Jimenez, "Next Generation Post Processing in Call of Duty: Advanced Warfare" (2014).

// One of its five overlapping boxes. Karis's average weighs each tap down by its brightness, so that one blazing pixel
// cannot take over.
vec4 box(vec3 a, vec3 b, vec3 c, vec3 d, float share, bool karis) {
  vec4 weights = karis ? 1.0 / (1.0 + vec4(luma(a), luma(b), luma(c), luma(d))) : vec4(1.0);
  return vec4(mat4x3(a, b, c, d) * weights / dot(weights, vec4(1.0)), 1.0) * share;
}

#define AT(x, y) tap(pos + vec2(x, y), above, size).rgb

vec4 downsample(vec2 pos, sampler2D above, vec2 size, bool karis) {
  vec3 centre = AT(0, 0), up = AT(0, -1), down = AT(0, 1), left = AT(-1, 0), right = AT(1, 0);
  return box(AT(-0.5, -0.5), AT(0.5, -0.5), AT(-0.5, 0.5), AT(0.5, 0.5), 0.5, karis) +
         box(centre, up, left, AT(-1, -1), 0.125, karis) + box(centre, up, right, AT(1, -1), 0.125, karis) +
         box(centre, down, left, AT(-1, 1), 0.125, karis) + box(centre, down, right, AT(1, 1), 0.125, karis);
}
