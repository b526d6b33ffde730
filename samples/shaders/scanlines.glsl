//!HOOK MAIN
//!BIND HOOKED
//!DESC Darkens every third row, as a tube's scan lines do

vec4 hook() {
  bool dark = int(HOOKED_pos.y * HOOKED_size.y) % 3 == 2;
  return HOOKED_tex(HOOKED_pos) * (dark ? 0.5 : 1.0);
}
