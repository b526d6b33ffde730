// After AMD's Contrast Adaptive Sharpening (Lottes, 2019): the less room the neighbours leave to black and white, the
// less it sharpens.
vec4 sharpen(vec2 pos, sampler2D picture, ivec2 size, float most) {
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
  vec3 weight = sqrt(room) * most;
  return vec4(clamp((c + around * weight) / (1.0 + 4.0 * weight), vec3(0.0), max(high, 1.0)), 1.0);
}
