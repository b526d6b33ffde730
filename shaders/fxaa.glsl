// FXAA, from Lottes's description (NVIDIA, 2009). The picture holds display values, with their luma in alpha.

const float kRelativeContrast = 0.125;
const float kLeastContrast = 0.04;

// Walks along an edge until the mean of its two sides changes. Returns the distance and that change.
vec2 find_end(sampler2D picture, vec2 size, vec2 start, vec2 along, float mean, float limit) {
  float distance = 0.0;
  float change = 0.0;
  for (int i = 0; i < 20 && abs(change) < limit; ++i) {
    distance += i < 10 ? 1.0 : i < 16 ? 2.0 : 4.0;
    change = tap(start + along * distance, picture, size).a - mean;
  }
  return vec2(distance, change);
}

vec4 fxaa(vec2 pos, sampler2D picture, ivec2 size, float subpixel) {
  ivec2 p = ivec2(pos);
  vec4 middle = texel(picture, p, size);
  float m = middle.a;
  float n = texel(picture, p + ivec2(0, -1), size).a, s = texel(picture, p + ivec2(0, 1), size).a;
  float w = texel(picture, p + ivec2(-1, 0), size).a, e = texel(picture, p + ivec2(1, 0), size).a;
  float brightest = max(m, max(max(n, s), max(w, e)));
  float contrast = brightest - min(m, min(min(n, s), min(w, e)));
  if (contrast < max(kLeastContrast, brightest * kRelativeContrast)) return middle;

  float nw = texel(picture, p + ivec2(-1, -1), size).a, ne = texel(picture, p + ivec2(1, -1), size).a;
  float sw = texel(picture, p + ivec2(-1, 1), size).a, se = texel(picture, p + ivec2(1, 1), size).a;
  bool horizontal = abs(nw + sw - 2.0 * w) + 2.0 * abs(n + s - 2.0 * m) + abs(ne + se - 2.0 * e) >=
                    abs(nw + ne - 2.0 * n) + 2.0 * abs(w + e - 2.0 * m) + abs(sw + se - 2.0 * s);
  vec2 sides = horizontal ? vec2(n, s) : vec2(w, e);
  bool first_side = abs(sides.x - m) >= abs(sides.y - m);
  float other = first_side ? sides.x : sides.y;
  ivec2 across = (horizontal ? ivec2(0, 1) : ivec2(1, 0)) * (first_side ? -1 : 1);
  vec2 along = horizontal ? vec2(1.0, 0.0) : vec2(0.0, 1.0);

  // The nearer end of the stair step says how far the true edge cuts into this pixel.
  float mean = 0.5 * (m + other);
  vec2 start = pos + 0.5 * vec2(across);
  vec2 back = find_end(picture, vec2(size), start, -along, mean, 0.25 * abs(other - m));
  vec2 ahead = find_end(picture, vec2(size), start, along, mean, 0.25 * abs(other - m));
  vec2 nearer = back.x < ahead.x ? back : ahead;
  bool cuts_this_pixel = abs(nearer.y) >= 0.25 * abs(other - m) && (nearer.y < 0.0) != (m < mean);
  float blend = cuts_this_pixel ? 0.5 - (nearer.x - 0.5) / (back.x + ahead.x - 1.0) : 0.0;

  // Detail thinner than a pixel has no ends to find; it shows as a pixel unlike all its neighbours.
  float unlike = smoothstep(0.0, 1.0, abs((2.0 * (n + s + w + e) + nw + ne + sw + se) / 12.0 - m) / contrast);
  blend = max(blend, unlike * unlike * subpixel);
  return vec4(srgb_encode(mix(srgb_decode(middle.rgb), srgb_decode(texel(picture, p + across, size).rgb), blend)), m);
}
