// Ahead of every pass. The k-constants that the shaders use come from src/color/, through vulkan/pass.cpp.

const vec3 kLumaWeights = vec3(0.2126, 0.7152, 0.0722);

float saturate(float v) { return clamp(v, 0.0, 1.0); }
vec3 saturate(vec3 c) { return clamp(c, 0.0, 1.0); }
float luma(vec3 c) { return dot(c, kLumaWeights); }
float max_channel(vec3 c) { return max(c.r, max(c.g, c.b)); }
float min_channel(vec3 c) { return min(c.r, min(c.g, c.b)); }

// pow() is undefined at and below zero.
vec3 power(vec3 c, float exponent) { return pow(max(c, 1e-20), vec3(exponent)); }

vec3 affine(vec3 c, mat4x3 transform) { return transform * vec4(c, 1.0); }
vec3 clip(vec3 c, float peak) { return clamp(c, 0.0, peak); }
vec3 to_byte(vec3 display) { return floor(saturate(display) * 255.0 + 0.5); }
vec3 scale(vec3 c, float gain) { return c * gain; }

vec3 srgb_encode(vec3 c) { return mix(1.055 * power(c, 1.0 / 2.4) - 0.055, c * 12.92, lessThanEqual(c, vec3(0.0031308))); }
vec3 srgb_decode(vec3 c) { return mix(power((c + 0.055) / 1.055, 2.4), c / 12.92, lessThanEqual(c, vec3(0.04045))); }

// Positions are in pixels from the top left corner, so a pixel's centre ends in .5.
vec4 copy(vec2 pos, sampler2D picture) { return texelFetch(picture, ivec2(pos), 0); }
vec4 texel(sampler2D picture, ivec2 p, ivec2 size) { return texelFetch(picture, clamp(p, ivec2(0), size - 1), 0); }
// A bilinear tap, where the picture is stretched over `size` pixels.
vec4 tap(vec2 pos, sampler2D picture, vec2 size) { return textureLod(picture, pos / size, 0.0); }

// The same tap, worked out in floats. A GPU's own filter rounds its weights to 8 bits or fewer, and a run of passes can
// add those errors up to more than half a code.
vec4 exact_tap(vec2 pos, sampler2D picture, vec2 size) {
  ivec2 texels = textureSize(picture, 0);
  vec2 place = pos * (vec2(texels) / size) - 0.5;
  ivec2 low = ivec2(floor(place));
  vec2 part = place - vec2(low);
  return mix(mix(texel(picture, low, texels), texel(picture, low + ivec2(1, 0), texels), part.x),
             mix(texel(picture, low + ivec2(0, 1), texels), texel(picture, low + 1, texels), part.x), part.y);
}

// A 3x3 tent of exact taps, one source texel apart. Between them they read 4x4 texels.
vec4 tent(vec2 pos, sampler2D source, vec2 size) {
  ivec2 texels = textureSize(source, 0);
  vec2 place = pos * (vec2(texels) / size) - 0.5;
  ivec2 low = ivec2(floor(place));
  vec2 part = place - vec2(low);
  vec2 weights[4] = vec2[](1.0 - part, 2.0 - part, 1.0 + part, part);
  vec4 sum = vec4(0.0);
  for (int y = 0; y < 4; ++y) {
    for (int x = 0; x < 4; ++x) sum += texel(source, low + ivec2(x, y) - 1, texels) * (weights[x].x * weights[y].y);
  }
  return sum / 16.0;
}

// sin(pi x). Vulkan lets sin() be off by 2^-11 near zero, where Lanczos divides by it, and by any amount past pi.
float sin_pi(float x) {
  float whole = floor(x + 0.5), t = x - whole, t2 = t * t;
  return t * (3.14159265 + t2 * (-5.16771278 + t2 * (2.55016404 + t2 * (-0.59926453 + t2 * 0.08214589)))) *
         (1.0 - 4.0 * fract(whole * 0.5));
}

// The Lanczos kernel with three lobes, times a constant.
float lanczos_weight(float offset) {
  float x = max(abs(offset), 1e-3);
  return sin_pi(x) * sin_pi(x / 3.0) / (x * x);
}

// The part of a colour whose luminance lies above `threshold`.
vec3 above_threshold(vec3 c, float threshold) { return c * (max(luma(c) - threshold, 0.0) / max(luma(c), 1e-6)); }

// The pcg3d hash of Jarzynski and Olano (2020).
uvec3 pcg3d(uvec3 v) {
  v = v * 1664525u + 1013904223u;
  for (int round = 0; round < 2; ++round) {
    v.x += v.y * v.z;
    v.y += v.z * v.x;
    v.z += v.x * v.y;
    v ^= v >> 16;
  }
  return v;
}

vec3 unit_fractions(uvec3 bits) { return vec3(bits >> 8) / 16777216.0; }
