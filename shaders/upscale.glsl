// Enlarging with a network. effects/upscale/doubling.h has the method. `picture` has luma in red.

mat3 nine_round(sampler2D picture, ivec2 p, ivec2 size) {
  mat3 nine;
  for (int i = 0; i < 9; ++i) nine[i / 3][i % 3] = texel(picture, p + ivec2(i % 3, i / 3) - 1, size).r;
  return nine;
}

vec4 network_input(vec2 pos, sampler2D picture, ivec2 size, float detail_gain) {
  mat3 nine = nine_round(picture, ivec2(pos), size);
  return vec4((nine[1].y - dot(nine[0] + nine[1] + nine[2], vec3(1.0 / 9.0))) * detail_gain, nine[1].y - 0.5, 0.0, 0.0);
}

// `gains` are kChangeGain, kSlope and kOvershoot.
vec4 doubled(vec2 pos, sampler2D picture, sampler2D changes, ivec2 size, vec3 gains) {
  ivec2 p = ivec2(pos) / 2, quarter = ivec2(pos) % 2;
  mat3 nine = nine_round(picture, p, size);
  float low = min_channel(min(nine[0], min(nine[1], nine[2]))), high = max_channel(max(nine[0], max(nine[1], nine[2])));
  float slack = (high - low) * gains.z;
  float slope = dot(vec2(nine[1].z - nine[1].x, nine[2].y - nine[0].y), vec2(2 * quarter - 1)) * gains.y;
  float change = texelFetch(changes, p, 0)[2 * quarter.y + quarter.x] * gains.x;
  return vec4(clamp(nine[1].y + slope + change, low - slack, high + slack));
}

// Lanczos with three lobes along one axis, widened to match where it shrinks.
vec4 lanczos_along(vec2 pos, sampler2D picture, ivec2 axis, ivec2 source_size, float ratio) {
  float centre = dot(pos, vec2(axis)) * ratio - 0.5, width = max(ratio, 1.0), total = 0.0;
  vec4 sum = vec4(0.0);
  for (float i = floor(centre - 3.0 * width) + 1.0; i < centre + 3.0 * width; ++i) {
    float weight = lanczos_weight((i - centre) / width);
    sum += texel(picture, ivec2(pos) * axis.yx + int(i) * axis, source_size) * weight;
    total += weight;
  }
  return sum / total;
}

vec4 joined(vec2 pos, sampler2D lumas, sampler2D differences) { return vec4(copy(pos, lumas).r, copy(pos, differences).gb, 1.0); }
