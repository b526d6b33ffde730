// A new frame from others. effects/remix/remix.h has the method.

// One frame's part of a layer. `along` is the share of the travel at the first tap, and its step from tap to tap.
vec4 moved(vec2 pos, sampler2D picture, sampler2D cells, vec2 size, int side, vec2 along, int taps) {
  vec4 cell = tap(pos, cells, size), sum = vec4(0.0);
  for (int i = 0; i < taps; ++i) sum += tap(pos + cell.xy * (along.x + along.y * float(i)), picture, size);
  return sum * (cell[2 + side] / float(taps));
}
