// A resize along one axis; `axis` is (1, 0) or (0, 1).

// The mean of the source pixels that this one covers, each by how much of it is covered.
vec4 area(vec2 pos, sampler2D picture, ivec2 axis, ivec2 source_size, float ratio) {
  float start = floor(dot(pos, vec2(axis))) * ratio;
  vec4 sum = vec4(0.0);
  for (float i = floor(start); i < start + ratio; ++i) {
    sum += texel(picture, ivec2(pos) * axis.yx + int(i) * axis, source_size) * (min(i + 1.0, start + ratio) - max(i, start));
  }
  return sum / ratio;
}

// Three lobes. It is held between the two nearest pixels, since ringing is strong in linear light.
vec4 lanczos(vec2 pos, sampler2D picture, ivec2 axis, ivec2 source_size, float ratio) {
  float centre = dot(pos, vec2(axis)) * ratio - 0.5;
  vec4 sum = vec4(0.0), low = vec4(kMaxLight), high = vec4(-kMaxLight);
  float total = 0.0;
  for (int i = -2; i <= 3; ++i) {
    float weight = lanczos_weight(float(i) - fract(centre));
    vec4 c = texel(picture, ivec2(pos) * axis.yx + (int(floor(centre)) + i) * axis, source_size);
    sum += c * weight;
    total += weight;
    if (i == 0 || i == 1) {
      low = min(low, c);
      high = max(high, c);
    }
  }
  return clamp(sum / total, low, high);
}
