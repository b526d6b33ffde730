// For the passes that vulkan/network.cpp writes.

// A tensor is zero beyond its edges.
vec4 texel_or_zero(sampler2D tensor, ivec2 p, ivec2 size) {
  return texel(tensor, p, size) * float(all(lessThan(uvec2(p), uvec2(size))));
}
