// SMAA 1x, from the paper by Jimenez, Echevarria, Sousa and Gutierrez (2012). effects/antialiasing/smaa_areas.h has the geometry.
//
// An edge texel's red is an edge on the pixel's left, and its green one on its top. The weights of a top edge are how
// much the pixel takes from the one above, and how much that one takes from it; a left edge's are the same turned.

const float kCornerRounding = 0.25;

float contrast(sampler2D picture, ivec2 size, ivec2 a, ivec2 b) {
  return max_channel(abs(to_byte(texel(picture, a, size).rgb) - to_byte(texel(picture, b, size).rgb)));
}

vec4 find_edges(vec2 pos, sampler2D picture, ivec2 size, int least_contrast) {
  const ivec2 x = ivec2(1, 0), y = ivec2(0, 1);
  ivec2 p = ivec2(pos);
  vec2 own = vec2(contrast(picture, size, p, p - x), contrast(picture, size, p, p - y));
  // The eye misses an edge beside one twice as strong, and so must the pattern search.
  vec2 beside = max(vec2(contrast(picture, size, p, p + x), contrast(picture, size, p, p + y)),
                    vec2(contrast(picture, size, p - x, p - 2 * x), contrast(picture, size, p - y, p - 2 * y)));
  float strongest = max(max(own.x, own.y), max(beside.x, beside.y));
  return vec4(step(max(float(least_contrast), 0.5 * strongest), own), 0.0, 0.0);
}

bvec2 edges_at(sampler2D edges, ivec2 size, ivec2 p) {
  bool inside = all(greaterThanEqual(p, ivec2(0))) && all(lessThan(p, size));
  return greaterThan(texel(edges, p, size).rg * float(inside), vec2(0.5));
}

vec2 area(sampler2D table, int reach, ivec2 ends, ivec2 distances) {
  return texelFetch(table, ends * (reach + 1) + distances, 0).rg;
}

// The top edge, and the edge on the side that a diagonal rising in `direction` comes from.
bvec2 stair_at(sampler2D edges, ivec2 size, ivec2 p, int direction) {
  return bvec2(edges_at(edges, size, p).y, edges_at(edges, size, p + ivec2(direction < 0, 0)).x);
}

// The weights of the top edge, and whether it is part of a diagonal that rises to the right (1) or the left (-1).
vec3 diagonal(sampler2D edges, ivec2 size, ivec2 p, int direction, sampler2D table, int reach) {
  if (!all(stair_at(edges, size, p, direction))) return vec3(0.0);
  ivec2 up = ivec2(direction, -1);
  ivec2 distances = ivec2(0);
  while (distances.x < reach && all(stair_at(edges, size, p - up * (distances.x + 1), direction))) ++distances.x;
  while (distances.y < reach && all(stair_at(edges, size, p + up * (distances.y + 1), direction))) ++distances.y;
  if (distances.x + distances.y < 2) return vec3(0.0);
  ivec2 foot = p - up * distances.x, head = p + up * distances.y;
  bvec2 inwards = bvec2(stair_at(edges, size, foot + ivec2(0, 1), direction).y,
                        stair_at(edges, size, head + ivec2(direction, 0), direction).x);
  bvec2 outwards = bvec2(stair_at(edges, size, foot - up, direction).x, stair_at(edges, size, head + up, direction).y);
  ivec2 ends = (ivec2(inwards) + 2 * ivec2(outwards)) * ivec2(lessThan(distances, ivec2(reach)));
  return vec3(area(table, reach, ends, distances), 1.0);
}

vec4 find_diagonals(vec2 pos, sampler2D edges, ivec2 size, sampler2D table, int reach) {
  vec3 right = diagonal(edges, size, ivec2(pos), 1, table, reach);
  vec3 left = diagonal(edges, size, ivec2(pos), -1, table, reach);
  return vec4(right.xy + left.xy, right.z, left.z) / vec4(vec2(max(right.z + left.z, 1.0)), 1.0, 1.0);
}

// For a line that runs `along`: the edge on the line, and the edge that crosses it at the pixel's near side.
bvec2 line_at(sampler2D edges, ivec2 size, ivec2 p, ivec2 along) {
  bvec2 e = edges_at(edges, size, p);
  return along.x == 1 ? e.yx : e;
}

// 1 for a crossing edge on this pixel's side of the line, 2 for one on the other side, 3 for both.
int crossing(sampler2D edges, ivec2 size, ivec2 p, ivec2 along) {
  return int(line_at(edges, size, p, along).y) + 2 * int(line_at(edges, size, p - along.yx, along).y);
}

vec2 straight(sampler2D edges, ivec2 size, ivec2 p, ivec2 along, sampler2D table, int reach) {
  if (!line_at(edges, size, p, along).x) return vec2(0.0);
  ivec2 distances = ivec2(0), ends = ivec2(0);
  for (; distances.x < reach; ++distances.x) {
    ends.x = crossing(edges, size, p - along * distances.x, along);
    if (ends.x != 0 || !line_at(edges, size, p - along * (distances.x + 1), along).x) break;
  }
  for (; distances.y < reach; ++distances.y) {
    ends.y = crossing(edges, size, p + along * (distances.y + 1), along);
    if (ends.y != 0 || !line_at(edges, size, p + along * (distances.y + 1), along).x) break;
  }
  // A crossing edge two pixels long is a real corner, not a stair step, and is mostly left sharp.
  ivec2 nearer = distances.x <= distances.y ? p - along * distances.x : p + along * (distances.y + 1);
  bvec2 corner = bvec2(line_at(edges, size, nearer + along.yx, along).y, line_at(edges, size, nearer - 2 * along.yx, along).y);
  return area(table, reach, ends, distances) * mix(vec2(1.0), vec2(kCornerRounding), corner);
}

vec4 find_weights(vec2 pos, sampler2D edges, sampler2D diagonals, ivec2 size, sampler2D table, int reach) {
  ivec2 p = ivec2(pos);
  vec4 slanted = texel(diagonals, p, size);
  bool left_is_slanted = slanted.z + texel(diagonals, p - ivec2(1, 0), size).w > 0.0;
  return vec4(slanted.z + slanted.w > 0.0 ? slanted.xy : straight(edges, size, p, ivec2(1, 0), table, reach),
              left_is_slanted ? vec2(0.0) : straight(edges, size, p, ivec2(0, 1), table, reach));
}

vec4 blend(vec2 pos, sampler2D picture, sampler2D weights, ivec2 size) {
  ivec2 p = ivec2(pos);
  vec4 own = texel(weights, p, size);
  vec2 vertical = vec2(own.x, p.y + 1 < size.y ? texel(weights, p + ivec2(0, 1), size).y : 0.0);
  vec2 horizontal = vec2(own.z, p.x + 1 < size.x ? texel(weights, p + ivec2(1, 0), size).w : 0.0);
  bool down = max(vertical.x, vertical.y) >= max(horizontal.x, horizontal.y);
  vec2 taken = down ? vertical : horizontal;
  ivec2 axis = down ? ivec2(0, 1) : ivec2(1, 0);
  vec4 c = texel(picture, p, size);
  if (taken.x + taken.y == 0.0) return c;
  taken *= taken / (taken.x + taken.y);
  vec3 light = srgb_decode(c.rgb) * (1.0 - taken.x - taken.y) + srgb_decode(texel(picture, p - axis, size).rgb) * taken.x +
               srgb_decode(texel(picture, p + axis, size).rgb) * taken.y;
  return vec4(srgb_encode(light), c.a);
}
