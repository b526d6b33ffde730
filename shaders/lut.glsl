// LUT lookups. `to_table` maps the LUT's domain to 0 .. size - 1.

// The entries run along the rows of a 2D texture, since 65,536 is wider than a texture may be.
vec3 shaper(vec3 c, sampler2D entries, mat4x3 to_table, int size, int row) {
  vec3 position = clamp(affine(c, to_table), 0.0, float(size - 1));
  ivec3 first = min(ivec3(position), size - 2);
  vec3 low, high;
  for (int i = 0; i < 3; ++i) {
    low[i] = texelFetch(entries, ivec2(first[i] % row, first[i] / row), 0)[i];
    high[i] = texelFetch(entries, ivec2((first[i] + 1) % row, (first[i] + 1) / row), 0)[i];
  }
  return mix(low, high, position - vec3(first));
}

vec3 trilinear(vec3 c, sampler3D nodes, mat4x3 to_table, int size) {
  return textureLod(nodes, (affine(c, to_table) + 0.5) / float(size), 0.0).rgb;
}

vec3 tetrahedral(vec3 c, sampler3D nodes, mat4x3 to_table, int size) {
  vec3 position = clamp(affine(c, to_table), 0.0, float(size - 1));
  ivec3 near = min(ivec3(position), size - 2);
  vec3 f = position - vec3(near);
  float high = max_channel(f);
  float low = min_channel(f);
  float middle = f.r + f.g + f.b - high - low;
  ivec3 first_axis = f.r == high ? ivec3(1, 0, 0) : f.g == high ? ivec3(0, 1, 0) : ivec3(0, 0, 1);
  ivec3 last_axis = f.b == low ? ivec3(0, 0, 1) : f.g == low ? ivec3(0, 1, 0) : ivec3(1, 0, 0);
  return texelFetch(nodes, near, 0).rgb * (1.0 - high) + texelFetch(nodes, near + first_axis, 0).rgb * (high - middle) +
         texelFetch(nodes, near + 1 - last_axis, 0).rgb * (middle - low) + texelFetch(nodes, near + 1, 0).rgb * low;
}
