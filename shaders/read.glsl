// A frame's planes to RGB.

// A plane with three samples a pixel is a one-channel texture three times as wide: few GPUs have RGB textures.
float component(sampler2D plane, ivec2 p, int step, int offset) {
  if (step == 3) return texelFetch(plane, ivec2(p.x * 3 + offset, p.y), 0).r;
  return texelFetch(plane, p, 0)[offset];
}

float sample_at(vec2 pos, sampler2D plane, int step, int offset, ivec2 shift) {
  return component(plane, ivec2(pos) >> shift, step, offset);
}

// Interpolated by hand, because drivers may filter an 8-bit texture in 8 bits.
float chroma_at(vec2 pos, sampler2D plane, int step, int offset, vec2 ratio, vec2 origin, ivec2 size) {
  vec2 position = clamp(floor(pos) * ratio + origin, vec2(0.0), vec2(size - 1));
  ivec2 low = ivec2(position);
  ivec2 high = min(low + 1, size - 1);
  vec2 f = fract(position);
  return mix(mix(component(plane, low, step, offset), component(plane, ivec2(high.x, low.y), step, offset), f.x),
             mix(component(plane, ivec2(low.x, high.y), step, offset), component(plane, high, step, offset), f.x), f.y);
}

// NaN, infinite and negative samples are black. The test is on the bits, since isnan() may be optimised away.
vec3 usable_light(vec3 c) {
  return mix(vec3(0.0), min(c, kMaxLight), lessThan(floatBitsToUint(c), uvec3(0x7F800000u)));
}
