// The game's last pass around its LUT lookup, and its inverse. color/final_pass.h has the same in C++.

vec3 to_lut_input(vec3 linear) { return power(linear, kEncodeGamma); }
vec3 from_lut_input(vec3 encoded) { return power(encoded, 1.0 / kEncodeGamma); }
vec3 brighten(vec3 graded) { return power(graded * kBrightenGain, kDecodeGamma); }
vec3 unbrighten(vec3 linear) { return power(linear, 1.0 / kDecodeGamma) / kBrightenGain; }

// Written out, because a driver that keeps the loop also keeps the table in slow memory. White is in segment 10.
#define SEGMENT(i) saturate((graded - kDefaultGraded[i]) * (1.0 / (kDefaultGraded[i + 1] - kDefaultGraded[i])))
vec3 ungrade_default(vec3 graded) {
  return (SEGMENT(0) + SEGMENT(1) + SEGMENT(2) + SEGMENT(3) + SEGMENT(4) + SEGMENT(5) + SEGMENT(6) + SEGMENT(7) +
          SEGMENT(8) + SEGMENT(9) + SEGMENT(10)) / 15.0;
}
