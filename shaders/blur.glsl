// One axis of a Gaussian blur, for a compute pass whose work groups are one line of kLine pixels along that axis.
// The group reads each texel once and works out each weight once, and all its pixels share them.

const int kLine = int(gl_WorkGroupSize.x * gl_WorkGroupSize.y);
const int kMostReach = 350;  // 3.5 times the largest -bloom-radius.

shared vec3 line[kLine];
shared float bell[kMostReach + 1];

// `axis` is (1, 0) or (0, 1).
vec4 shared_blur(vec2 pos, sampler2D picture, ivec2 axis, ivec2 size, float sigma) {
  int reach = min(int(ceil(3.5 * sigma)), kMostReach), own = int(gl_LocalInvocationIndex);
  for (int i = own; i <= reach; i += kLine) bell[i] = exp(float(i * i) * (-0.5 / (sigma * sigma)));
  vec4 sum = vec4(0.0);
  // `first` is the place of line[0], counted from the group's first pixel.
  for (int first = -reach; first < kLine + reach; first += kLine) {
    line[own] = texel(picture, ivec2(pos) + first * axis, size).rgb;
    barrier();
    for (int i = max(-reach, first - own); i <= min(reach, first - own + kLine - 1); ++i)
      sum += vec4(line[own + i - first], 1.0) * bell[abs(i)];
    barrier();
  }
  return sum / sum.a;
}
