// The effects on display values.

// After AMD's Contrast Adaptive Sharpening (Lottes, 2019): the less room the neighbours leave to black and white, the
// less it sharpens.
vec4 sharpen(vec2 pos, sampler2D picture, ivec2 size, float strength) {
  ivec2 p = ivec2(pos);
  vec3 c = texel(picture, p, size).rgb;
  vec3 around = vec3(0.0), cross_low = c, cross_high = c, low = c, high = c;
  for (ivec3 turn = ivec3(1, 0, 0); turn.z < 4; turn = ivec3(-turn.y, turn.x, turn.z + 1)) {
    vec3 side = texel(picture, p + turn.xy, size).rgb;
    vec3 corner = texel(picture, p + turn.xy + ivec2(-turn.y, turn.x), size).rgb;
    around += side;
    cross_low = min(cross_low, side);
    cross_high = max(cross_high, side);
    low = min(low, min(side, corner));
    high = max(high, max(side, corner));
  }
  vec3 room = saturate(min(low + cross_low, 2.0 - high - cross_high) / max(high + cross_high, 1e-6));
  // The published filter still sharpens at 0, so it is faded in over the first quarter.
  vec3 weight = -sqrt(room) * saturate(strength * 4.0) / mix(8.0, 5.0, strength);
  return vec4(clamp((c + around * weight) / (1.0 + 4.0 * weight), vec3(0.0), max(high, 1.0)), 1.0);
}

// Darkens with the distance from a rounded rectangle.
vec3 vignette(vec3 c, vec2 pos, vec2 size, float strength, vec2 clear, float roundness, float feather) {
  float corner = min(clear.x, clear.y) * roundness;
  float outside = length(max(abs(pos / size - 0.5) - clear + corner, 0.0)) - corner;
  return c * (1.0 - strength * smoothstep(0.0, max(feather, 1e-6), outside));
}

// Strongest in the middle tones, as film's is, and nothing at black and white, where it could only push one way.
vec3 grain(vec3 c, vec2 pos, float strength, bool coloured, int seed, float frame) {
  uint stream = uint(seed) * 2654435761u + uint(frame) * 2u;
  vec3 noise = random3(pos, stream) - random3(pos, stream + 1u);
  float level = saturate(luma(c));
  return max(c + (coloured ? noise : noise.xxx) * (strength * 0.5 * sqrt(level * (1.0 - level))), 0.0);
}

vec4 blocks(vec2 pos, sampler2D means, int side) { return texelFetch(means, ivec2(pos) / side, 0); }
