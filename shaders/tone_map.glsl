// The tone mappers. effects/tone_map/mappers.cpp has the same in C++.

vec3 tone_none(vec3 x) { return x; }
vec3 tone_unreal(vec3 x) { return srgb_decode(x / (x + 0.155) * 1.019); }
vec3 tone_reinhard(vec3 x) { return x / (1.0 + x); }
vec3 tone_reinhard2(vec3 x) { return x * (1.0 + x / 16.0) / (1.0 + x); }
vec3 tone_aces(vec3 x) { return x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14); }
vec3 tone_lottes(vec3 x) { return power(x, 1.6) / (power(x, 1.6 * 0.977) * 1.0730397 + 0.1674199); }

vec3 hable_shape(vec3 x) { return (x * (0.15 * x + 0.05) + 0.004) / (x * (0.15 * x + 0.5) + 0.06) - 0.02 / 0.3; }
vec3 tone_hable(vec3 x) { return hable_shape(2.0 * x) / hable_shape(vec3(11.2)); }

vec3 tone_filmic(vec3 light) {
  vec3 x = max(light - 0.004, 0.0);
  return srgb_decode(x * (6.2 * x + 0.5) / (x * (6.2 * x + 1.7) + 0.06));
}

vec3 tone_uchimura(vec3 x) {
  const float toe = 0.22, shoulder = toe + (1.0 - toe) * 0.4;
  vec3 low = mix(toe * power(min(x / toe, 1.0), 1.33), x, smoothstep(0.0, toe, x));
  return mix(low, 1.0 - (1.0 - shoulder) * exp((shoulder - x) / (1.0 - shoulder)), greaterThanEqual(x, vec3(shoulder)));
}

vec3 agx_curve(vec3 inset) {
  vec3 x = saturate((log2(max(inset, 1e-10) / 0.18) + 10.0) / 16.5);
  return (((((15.5 * x - 40.14) * x + 31.96) * x - 6.868) * x + 0.4298) * x + 0.1191) * x - 0.00232;
}

vec3 agx_punch(vec3 c, float exponent, float saturation, mat4x3 grey) {
  return power(c, exponent) * saturation + affine(c, grey);
}

vec3 pbr_neutral(vec3 light, float fresnel, float knee, float desaturation) {
  float least = min(min_channel(light), 2.0 * fresnel);
  vec3 c = light - (least - least * least / (4.0 * fresnel));
  float peak = max(max_channel(c), knee);
  float new_peak = 1.0 - (1.0 - knee) * (1.0 - knee) / (peak + 1.0 - 2.0 * knee);
  return mix(vec3(new_peak), c * (new_peak / peak), 1.0 / (desaturation * (peak - new_peak) + 1.0));
}
