// Temporal anti-aliasing and upscaling, after Karis, "High Quality Temporal Supersampling" (2014).
//
// The history's alpha is the weight of the samples it holds, or -1 under the HUD. The current frame's alpha is 0 under
// the HUD and 1 elsewhere.

// As in effects/accumulate/accumulate.cpp.
const float kSharpSigma = 0.3;  // In output pixels.
const float kSoftSigma = 0.55;  // In input pixels.
const float kStillHistory = 10.0;
const float kMovingHistory = 2.3;
const float kFallbackWeight = 2.0;  // The soft filter makes up what the history lacks of this.

vec3 to_ycocg(vec3 c) { return vec3(dot(c, vec3(0.25, 0.5, 0.25)), 0.5 * (c.r - c.b), dot(c, vec3(-0.25, 0.5, -0.25))); }
vec3 from_ycocg(vec3 c) { return vec3(c.x + c.y - c.z, c.x + c.z, c.x - c.y - c.z); }

// Catmull-Rom, with two terms that matter only because a history goes through it again and again: one gives back the
// fine detail that each pass loses, and one stops that detail drifting against the rest.
vec4 catmull_rom_weights(float t) {
  vec4 plain = vec4(t * (-0.5 + t * (1.0 - 0.5 * t)), 1.0 + t * t * (-2.5 + 1.5 * t), t * (0.5 + t * (2.0 - 1.5 * t)),
                    t * t * (-0.5 + 0.5 * t));
  return plain + t * (1.0 - t) * (0.12 * vec4(-1.0, 1.0, 1.0, -1.0) + 0.25 * (1.0 - 2.0 * t) * vec4(1.0, -3.0, 3.0, -1.0));
}

vec4 history_row(sampler2D history, ivec4 xs, int y, vec4 weights, inout float least) {
  mat4 taps = mat4(texelFetch(history, ivec2(xs.x, y), 0), texelFetch(history, ivec2(xs.y, y), 0),
                   texelFetch(history, ivec2(xs.z, y), 0), texelFetch(history, ivec2(xs.w, y), 0));
  least = min(least, min(min(taps[0].a, taps[1].a), min(taps[2].a, taps[3].a)));
  return taps * weights;
}

// Its weight is 0 off-screen and where a tap touches the HUD.
vec4 read_history(sampler2D history, vec2 p, vec2 size) {
  vec2 corner = floor(p - 0.5);
  vec4 across = catmull_rom_weights(p.x - 0.5 - corner.x);
  ivec4 xs = clamp(int(corner.x) + ivec4(-1, 0, 1, 2), 0, int(size.x) - 1);
  ivec4 ys = clamp(int(corner.y) + ivec4(-1, 0, 1, 2), 0, int(size.y) - 1);
  float least = 0.0;
  vec4 c = mat4(history_row(history, xs, ys.x, across, least), history_row(history, xs, ys.y, across, least),
                history_row(history, xs, ys.z, across, least), history_row(history, xs, ys.w, across, least)) *
           catmull_rom_weights(p.y - 0.5 - corner.y);
  bool inside = all(greaterThan(p, vec2(0.25))) && all(lessThan(p, size - 0.25));
  return vec4(c.rgb, inside && least >= 0.0 ? max(c.a, 0.0) : 0.0);
}

// The current frame's 3x3 samples around a point.
struct Neighbourhood {
  vec4 sharp;  // Their sum under a narrow filter, and its weight.
  vec4 soft;   // The same under a filter wide enough to stand without a history.
  vec3 low;    // Their bounds in YCoCg.
  vec3 high;
};

void take(inout Neighbourhood n, vec4 c, float sharp, float soft) {
  n.sharp += vec4(c.rgb, 1.0) * (sharp * c.a);
  n.soft += vec4(c.rgb, 1.0) * (soft * c.a);
  vec3 ycocg = to_ycocg(c.rgb);
  n.low = min(n.low, ycocg);
  n.high = max(n.high, ycocg);
}

vec3 gaussian(vec3 distances, float sigma) { return exp(distances * distances * (-0.5 / (sigma * sigma))); }

#define TAKE(i, j) take(n, texelFetch(current, ivec2(xs[i], ys[j]), 0), sharp_x[i] * sharp_y[j], soft_x[i] * soft_y[j])
Neighbourhood gather(sampler2D current, vec2 p, vec2 size, vec2 zoom) {
  vec2 centre = floor(p);
  vec3 dx = centre.x + vec3(-0.5, 0.5, 1.5) - p.x;
  vec3 dy = centre.y + vec3(-0.5, 0.5, 1.5) - p.y;
  vec3 sharp_x = gaussian(dx * zoom.x, kSharpSigma), sharp_y = gaussian(dy * zoom.y, kSharpSigma);
  vec3 soft_x = gaussian(dx, kSoftSigma), soft_y = gaussian(dy, kSoftSigma);
  ivec3 xs = clamp(int(centre.x) + ivec3(-1, 0, 1), 0, int(size.x) - 1);
  ivec3 ys = clamp(int(centre.y) + ivec3(-1, 0, 1), 0, int(size.y) - 1);
  Neighbourhood n = Neighbourhood(vec4(0.0), vec4(0.0), vec3(kMaxLight), vec3(-kMaxLight));
  TAKE(0, 0); TAKE(1, 0); TAKE(2, 0);
  TAKE(0, 1); TAKE(1, 1); TAKE(2, 1);
  TAKE(0, 2); TAKE(1, 2); TAKE(2, 2);
  return n;
}

// `motion` is from Chain::motion().
vec4 resolve(vec2 pos, sampler2D current, sampler2D history, vec3 motion, vec2 jitter, vec2 input_size, vec2 size,
             vec4 hud) {
  vec2 zoom = size / input_size;
  Neighbourhood n = gather(current, pos / zoom + jitter, input_size, zoom);
  vec2 before = pos + motion.xy * zoom;
  vec4 past = read_history(history, before, size);

  // Any slack in these bounds measures worse: they also cut off the resampling's ringing.
  vec3 held = clamp(to_ycocg(past.rgb), n.low, n.high);
  vec3 rectified = from_ycocg(held);
  // A history far outside them shows something that has moved away, and clamping alone would leave its tint.
  float stray = distance(to_ycocg(past.rgb), held) / (distance(n.low, n.high) + n.high.x + 1e-3);

  // Each resampling between texels blurs the history, so it is kept the longer the nearer it stays to them.
  vec2 between = fract(before - 0.5);
  float blur = dot(between, 1.0 - between) * 2.0;
  float limit = 1.0 / mix(1.0 / kStillHistory, 1.0 / kMovingHistory, blur) / sqrt(zoom.x * zoom.y);
  float weight = min(past.a * motion.z, limit) * (1.0 - smoothstep(0.1, 0.4, stray));
  float fallback = max(kFallbackWeight - weight, 0.0) / (zoom.x * zoom.y) + 1e-3;
  vec3 sum = rectified * weight + n.sharp.rgb + n.soft.rgb * (fallback / max(n.soft.a, 1e-6));
  return vec4(clamp(sum / (weight + n.sharp.a + fallback), 0.0, kMaxLight), hud.r > 0.0 ? -1.0 : weight + n.sharp.a);
}

// A repeated frame shows the last result, plus whatever little has changed in the input.
vec4 repeat_result(vec2 pos, sampler2D result, sampler2D current, sampler2D previous, vec2 size) {
  return max(copy(pos, result) + (tap(pos, current, size) - tap(pos, previous, size)), 0.0);
}
