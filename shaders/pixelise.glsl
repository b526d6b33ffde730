vec4 blocks(vec2 pos, sampler2D means, int side) { return texelFetch(means, ivec2(pos) / side, 0); }
