// The inverse of the default stage LUT. color/final_pass.h has the same in C++.

// Written out, because a driver that keeps the loop also keeps the table in slow memory. White is in segment 10.
#define SEGMENT(i) saturate((graded - kDefaultGraded[i]) * (1.0 / (kDefaultGraded[i + 1] - kDefaultGraded[i])))
vec3 ungrade_default(vec3 graded) {
  return (SEGMENT(0) + SEGMENT(1) + SEGMENT(2) + SEGMENT(3) + SEGMENT(4) + SEGMENT(5) + SEGMENT(6) + SEGMENT(7) +
          SEGMENT(8) + SEGMENT(9) + SEGMENT(10)) / 15.0;
}
