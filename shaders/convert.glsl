// Between the spaces of step/step.h. color/final_pass.h has the same in C++.

vec3 to_lut_input(vec3 linear) { return power(linear, kEncodeGamma); }
vec3 from_lut_input(vec3 encoded) { return power(encoded, 1.0 / kEncodeGamma); }
vec3 brighten(vec3 graded) { return power(graded * kBrightenGain, kDecodeGamma); }
vec3 unbrighten(vec3 linear) { return power(linear, 1.0 / kDecodeGamma) / kBrightenGain; }

// unbrighten(srgb_decode(c)) and srgb_encode(brighten(c)), with one pow() each in place of two.
vec3 display_to_graded(vec3 c) {
  bvec3 toe = lessThanEqual(c, vec3(0.04045));
  vec3 base = mix((c + 0.055) / 1.055, c / 12.92, toe);
  return pow(max(base, 1e-20), mix(vec3(2.4 / kDecodeGamma), vec3(1.0 / kDecodeGamma), toe)) / kBrightenGain;
}

vec3 graded_to_display(vec3 c) {
  vec3 base = max(c * kBrightenGain, 1e-20);
  bvec3 toe = lessThanEqual(base, vec3(pow(0.0031308, 1.0 / kDecodeGamma)));
  vec3 raised = pow(base, mix(vec3(kDecodeGamma / 2.4), vec3(kDecodeGamma), toe));
  return mix(1.055 * raised - 0.055, raised * 12.92, toe);
}
