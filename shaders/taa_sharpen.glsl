// An unsharp mask that stays within its neighbours' values, so it makes no halo.
vec4 sharpen_result(vec2 pos, sampler2D picture, ivec2 size, float amount) {
  ivec2 p = ivec2(pos);
  vec4 c = texel(picture, p, size);
  vec4 a = texel(picture, p - ivec2(1, 0), size), b = texel(picture, p + ivec2(1, 0), size);
  vec4 d = texel(picture, p - ivec2(0, 1), size), e = texel(picture, p + ivec2(0, 1), size);
  return clamp(c + (c - (a + b + d + e) * 0.25) * amount, min(c, min(min(a, b), min(d, e))), max(c, max(max(a, b), max(d, e))));
}
