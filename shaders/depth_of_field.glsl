// Depth of field. A picture's alpha is its blur circle's radius in pixels, negative in front of the focus.

const float kReach = 8.0;  // Texels. A wider circle is gathered from a smaller level.

float depth_at(vec2 pos, sampler2D depth, vec2 size) { return tap(pos, depth, size).r; }

// `at_infinity` is the radius for a point infinitely far away, and `sharp` the one that no eye can see.
float thin_lens(float depth, float focus, float at_infinity, float sharp, float widest) {
  float radius = at_infinity * (1.0 - focus / depth);
  return clamp(radius * smoothstep(0.5 * sharp, sharp + 1e-6, abs(radius)), -widest, widest);
}

float manual(float depth, float focus, vec2 near, vec2 far, float widest) {
  return widest * (saturate((depth - focus - far.x) / max(far.y, 1e-6)) -
                   saturate((focus - depth - near.x) / max(near.y, 1e-6)));
}

// The widest circle in front of the focus, within a square of texels.
vec4 widest_near(vec2 pos, sampler2D picture, ivec2 size, int stride, int first, int last) {
  float least = 0.0;
  for (int y = first; y <= last; ++y) {
    for (int x = first; x <= last; ++x) least = min(least, texel(picture, ivec2(pos) * stride + ivec2(x, y), size).a);
  }
  return vec4(least);
}

// How much of a texel of side `side`, at `offset` from an aperture's centre, lies inside it. `feather` is negative
// for a round one.
float covered(vec2 offset, float radius, float side, float feather) {
  if (feather < 0.0) return saturate((radius - length(offset)) / side + 0.5);
  vec2 p = vec2(abs(offset.x), offset.y);
  float to_side = max(p.y, max(dot(p, vec2(0.951057, 0.309017)), dot(p, vec2(0.587785, -0.809017))));
  return saturate((radius * 0.809017 - to_side) / (side + feather * radius * 0.2) + 0.5);
}

// The light that reaches `pos` from texels within `reach`, and its weight. With `foreground`, only from those in
// front of the focus that are blurred more than this pixel, and the weight is then how much of it they cover.
vec4 gather(vec2 pos, sampler2D level, vec2 size, float reach, float own, bool foreground, float feather) {
  ivec2 texels = textureSize(level, 0);
  vec2 side = size / vec2(texels);
  ivec2 first = ivec2(floor((pos - reach) / side)), last = ivec2(floor((pos + reach) / side));
  vec4 sum = vec4(0.0);
  for (int y = first.y; y <= last.y; ++y) {
    for (int x = first.x; x <= last.x; ++x) {
      vec4 c = texel(level, ivec2(x, y), texels);
      // What lies behind this pixel cannot spread over it further than the pixel's own blur lets it show.
      float radius = foreground ? -c.a : own < 0.0 ? -own : clamp(c.a, 0.0, own);
      float area = (feather < 0.0 ? 3.14159 : 2.37764) * max(radius * radius, side.x * side.y);
      float weight = covered(pos - (vec2(x, y) + 0.5) * side, radius, side.x, feather) * side.x * side.y / area;
      sum += vec4(c.rgb, 1.0) * (weight * saturate(foreground ? radius - max(-own, 0.0) * 1.25 - 0.5 : radius * 2.0));
    }
  }
  return sum;
}

vec4 gather_levels(vec2 pos, sampler2D l0, sampler2D l1, sampler2D l2, sampler2D l3, vec2 size, float reach, float own,
                   bool foreground, float feather) {
  if (reach < 0.25) return vec4(0.0);
  if (reach <= kReach) return gather(pos, l0, size, reach, own, foreground, feather);
  if (reach <= kReach * 2.0) return gather(pos, l1, size, reach, own, foreground, feather);
  if (reach <= kReach * 4.0) return gather(pos, l2, size, reach, own, foreground, feather);
  return gather(pos, l3, size, reach, own, foreground, feather);
}

vec4 defocus(vec2 pos, sampler2D l0, sampler2D l1, sampler2D l2, sampler2D l3, sampler2D near, vec2 size,
             bool pentagon, float softness) {
  float feather = pentagon ? abs(softness) : -1.0;
  vec4 c = copy(pos, l0);
  vec4 own = gather_levels(pos, l0, l1, l2, l3, size, abs(c.a), c.a, false, feather);
  vec3 behind = (own.rgb + c.rgb * 1e-5) / (own.a + 1e-5);
  float reach = -copy(pos / 16.0, near).a;
  bool overlaid = reach > max(-c.a, 0.0) * 1.25 + 0.5;
  vec4 front = gather_levels(pos, l0, l1, l2, l3, size, overlaid ? reach : 0.0, c.a, true, feather);
  return vec4(mix(behind, front.rgb / max(front.a, 1e-6), saturate(front.a)), 1.0);
}
