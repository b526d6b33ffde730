#pragma once

#include "color/rgb.h"

namespace smashpost {

/// The piecewise sRGB curve (IEC 61966-2-1), linear to display. Values above 1 stay above 1.
inline float srgb_encode(float v) { return v <= 0.0031308F ? v * 12.92F : 1.055F * std::pow(v, 1 / 2.4F) - 0.055F; }
inline float srgb_decode(float v) { return v <= 0.04045F ? v / 12.92F : std::pow((v + 0.055F) / 1.055F, 2.4F); }
inline Rgb srgb_encode(Rgb c) { return {srgb_encode(c.r), srgb_encode(c.g), srgb_encode(c.b)}; }
inline Rgb srgb_decode(Rgb c) { return {srgb_decode(c.r), srgb_decode(c.g), srgb_decode(c.b)}; }

/// The brightest light the chain carries: the largest half float.
inline constexpr float kMaxLight = 65504;

/// Float input as the chain takes it. NaN, infinite and negative samples are black, so that they cannot spread.
inline float usable_light(float v) { return v > 0 && std::isfinite(v) ? std::min(v, kMaxLight) : 0.0F; }

/// YUV can hold colours outside the RGB cube, and the chain sees them clamped. A pixel that the chain moves by less
/// than 1 / kExcessFalloff gets that excess back, so a neutral grade returns its input.
inline constexpr float kExcessFalloff = 64;

}  // namespace smashpost
