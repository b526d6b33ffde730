// Reading a Motion (motion/motion.h).

// For the point `p` of the input frame: where it was in the frame before, as an offset, and the confidence in that.
vec3 motion_at(vec2 p, sampler2D field, vec3 camera_x, vec3 camera_y, vec2 input_size) {
  vec3 cell = tap(p, field, input_size).xyz;
  return cell + vec3(dot(camera_x, vec3(p, 1.0)), dot(camera_y, vec3(p, 1.0)), 0.0);
}

// Hue is the direction (red is right), saturation the speed, and dark is low confidence.
vec3 show_flow(vec3 motion) {
  float speed = length(motion.xy);
  float angle = speed > 0.0 ? atan(-motion.y, -motion.x) : 0.0;
  vec3 hue = saturate(0.5 + cos(angle - vec3(0.0, 2.0944, 4.1888)));
  return mix(vec3(1.0), hue, speed / (speed + 1.5)) * (0.35 + 0.65 * motion.z);
}
