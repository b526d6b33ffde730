// The ACEScct curve.

vec3 log_encode(vec3 x) {
  return mix((log2(max(x, 1e-10)) + 9.72) / 17.52, 10.540238 * x + 0.07290553, lessThanEqual(x, vec3(0.0078125)));
}

vec3 log_decode(vec3 v) {
  vec3 light = mix(exp2(v * 17.52 - 9.72), (v - 0.07290553) / 10.540238, lessThanEqual(v, vec3(0.15525114)));
  return clamp(light, 0.0, kMaxLight);
}
