// Hue is the direction (red is right), saturation the speed, and dark is low confidence.
vec3 show_flow(vec3 motion) {
  float speed = length(motion.xy);
  vec3 hue = saturate(0.5 - mat2x3(1.0, -0.5, -0.5, 0.0, 0.866, -0.866) * motion.xy / max(speed, 1e-9));
  return mix(vec3(1.0), hue, speed / (speed + 1.5)) * (0.35 + 0.65 * motion.z);
}
