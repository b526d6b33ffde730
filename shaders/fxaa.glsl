// FXAA, from Lottes's description (NVIDIA, 2009). The picture holds display values, with their luma's code in alpha.

#define LUMA(offset) texel(picture, p + (offset), size).a

// Walks along an edge until the sum of its two sides changes. Returns the distance and that change.
vec2 find_end(sampler2D picture, ivec2 size, ivec2 p, ivec2 along, ivec2 across, float sum, float enough) {
  int distance = 0;
  float change = 0.0;
  for (int i = 0; i < 20 && 2.0 * abs(change) < enough || i == 0; ++i) {
    distance += i < 10 ? 1 : i < 16 ? 2 : 4;
    change = LUMA(along * distance) + LUMA(along * distance + across) - sum;
  }
  return vec2(distance, change);
}

vec4 fxaa(vec2 pos, sampler2D picture, ivec2 size, float subpixel, int least_contrast, int contrast_shift) {
  ivec2 p = ivec2(pos);
  vec4 middle = texel(picture, p, size);
  float m = middle.a;
  float n = LUMA(ivec2(0, -1)), s = LUMA(ivec2(0, 1)), w = LUMA(ivec2(-1, 0)), e = LUMA(ivec2(1, 0));
  float brightest = max(m, max(max(n, s), max(w, e)));
  float contrast = brightest - min(m, min(min(n, s), min(w, e)));
  if (int(contrast) < max(least_contrast, int(brightest) >> contrast_shift)) return middle;

  float nw = LUMA(ivec2(-1, -1)), ne = LUMA(ivec2(1, -1)), sw = LUMA(ivec2(-1, 1)), se = LUMA(ivec2(1, 1));
  bool level = abs(nw + sw - 2.0 * w) + 2.0 * abs(n + s - 2.0 * m) + abs(ne + se - 2.0 * e) >=
               abs(nw + ne - 2.0 * n) + 2.0 * abs(w + e - 2.0 * m) + abs(sw + se - 2.0 * s);
  vec2 sides = level ? vec2(n, s) : vec2(w, e);
  bool first_side = abs(sides.x - m) >= abs(sides.y - m);
  float other = first_side ? sides.x : sides.y;
  ivec2 along = level ? ivec2(1, 0) : ivec2(0, 1);
  ivec2 across = along.yx * (first_side ? -1 : 1);

  // The nearer end of the stair step says how far the true edge cuts into this pixel.
  float enough = abs(other - m);
  vec2 back = find_end(picture, size, p, -along, across, m + other, enough);
  vec2 ahead = find_end(picture, size, p, along, across, m + other, enough);
  vec2 nearer = back.x < ahead.x ? back : ahead;
  bool cuts_this_pixel = 2.0 * abs(nearer.y) >= enough && (nearer.y < 0.0) != (m < other);
  float blend = cuts_this_pixel ? 0.5 - (nearer.x - 0.5) / (back.x + ahead.x - 1.0) : 0.0;

  // Detail thinner than a pixel has no ends to find; it shows as a pixel unlike all its neighbours.
  float unlike = smoothstep(0.0, 1.0, abs((2.0 * (n + s + w + e) + nw + ne + sw + se) / 12.0 - m) / contrast);
  blend = max(blend, unlike * unlike * subpixel);
  return vec4(srgb_encode(mix(srgb_decode(middle.rgb), srgb_decode(texel(picture, p + across, size).rgb), blend)), m);
}
