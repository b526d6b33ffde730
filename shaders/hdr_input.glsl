// effects/hdr_input/hdr_input.cpp has the same in C++, and the sources.

const float kM1 = 2610.0 / 16384.0, kM2 = 2523.0 / 32.0;
const float kC1 = 3424.0 / 4096.0, kC2 = 2413.0 / 128.0, kC3 = 2392.0 / 128.0;

vec3 hlg_to_pq(vec3 signal, vec3 weights, float peak) {
  vec3 e = saturate(signal);
  vec3 scene = mix((exp((e - 0.55991073) / 0.17883277) + 0.28466892) / 12.0, e * e / 3.0, lessThanEqual(e, vec3(0.5)));
  vec3 y = power(scene * power(vec3(dot(scene, weights)), 0.2) * (peak / 1e4), kM1);
  return power((kC1 + kC2 * y) / (1.0 + kC3 * y), kM2);
}

// From a PQ signal to nits.
vec3 shoulder(vec3 signal, float knee, float white, float peak) {
  vec3 t = saturate((signal - knee) / (peak - knee));
  vec3 rise = (peak - knee) * t * (1.0 - t) * (1.0 - t) + (white - knee) * t * t * (3.0 - 2.0 * t);
  vec3 e = power(min(signal, knee) + rise, 1.0 / kM2);
  return 1e4 * power((e - kC1) / (kC2 - kC3 * e), 1.0 / kM1);
}
