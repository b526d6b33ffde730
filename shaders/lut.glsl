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

// The same from a table of cells, where one texel holds a channel's eight corners as 16-bit fractions. That is three
// reads in place of the eight that a software driver's filter makes. Row y of the table is blue, then green.
float blend_corners(uvec4 corners, vec3 f) {
  vec4 along_red = mix(vec4(corners & 0xFFFFu), vec4(corners >> 16), f.r);
  vec2 along_green = mix(along_red.xz, along_red.yw, f.g);
  return mix(along_green.x, along_green.y, f.b);
}

vec3 trilinear_cells(vec3 c, usampler2D cells, mat4x3 to_table, int size) {
  vec3 position = clamp(affine(c, to_table), 0.0, float(size - 1));
  ivec3 cell = min(ivec3(position), size - 2);
  vec3 f = position - vec3(cell);
  ivec2 p = ivec2(cell.r * 3, cell.b * (size - 1) + cell.g);
  return vec3(blend_corners(texelFetch(cells, p, 0), f), blend_corners(texelFetch(cells, p + ivec2(1, 0), 0), f),
              blend_corners(texelFetch(cells, p + ivec2(2, 0), 0), f)) / 65535.0;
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
