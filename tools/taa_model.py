"""What TAA measures and mixes, in NumPy, for fitting its weights. src/effects/taa/model.h defines each term."""

from collections.abc import Sequence

import cv2
import numpy as np
import numpy.typing as npt

Floats = npt.NDArray[np.float32]
LUMA = np.array([0.2126, 0.7152, 0.0722], np.float32)
NEAR = 24
CROSS = [[0, 0.25, 0], [0.25, 0, 0.25], [0, 0.25, 0]]


def filtered(picture: Floats, kernel: Sequence[Sequence[float]]) -> Floats:
    return np.asarray(cv2.filter2D(picture, -1, np.array(kernel, np.float32), borderType=cv2.BORDER_REPLICATE))


def resized(picture: Floats, height: int, width: int, method: int) -> Floats:
    return np.asarray(cv2.resize(picture, (width, height), interpolation=method))


def pooled(picture: Floats, side: int) -> Floats:
    return resized(picture, picture.shape[0] // side, picture.shape[1] // side, cv2.INTER_AREA)


def warped(picture: Floats, offsets: Floats, method: int = cv2.INTER_CUBIC) -> Floats:
    places = np.dstack(np.meshgrid(np.arange(offsets.shape[1]), np.arange(offsets.shape[0]))).astype(np.float32)
    return np.asarray(cv2.remap(picture, places + offsets, None, method, borderMode=cv2.BORDER_REPLICATE))


def flows(picture: Floats, earlier: Floats) -> tuple[Floats, Floats]:
    """As src/motion/dense_estimator.cpp finds them: to the earlier picture, and from it."""
    dis = cv2.DISOpticalFlow_create(cv2.DISOPTICAL_FLOW_PRESET_FAST)
    dis.setFinestScale(0)
    dis.setPatchStride(4)
    dis.setGradientDescentIterations(12)
    dis.setVariationalRefinementIterations(0)
    height, width = picture.shape
    divisor = max((width + 240) // 480, 2)
    small = [cv2.GaussianBlur(np.round(pooled(one, divisor)).clip(0, 255).astype(np.uint8), (3, 3), 0.6)
             for one in (picture, earlier)]
    back = dis.calc(*small, None)
    onward = -back
    for _ in range(2):
        onward = -warped(back, onward, cv2.INTER_LINEAR)
    return (resized(back * divisor, height, width, cv2.INTER_LINEAR),
            resized(onward * divisor, height, width, cv2.INTER_LINEAR))


def bounds(own: Floats) -> tuple[Floats, Floats]:
    """The lowest and the highest of the 3x3 pixels round each one."""
    square = np.ones((3, 3), np.uint8)
    return np.asarray(cv2.erode(own, square)), np.asarray(cv2.dilate(own, square))


def candidates(own: Floats, smoothed: Floats, before: Floats, after: Floats) -> list[Floats]:
    """The changes that may be mixed into `own`. The last two pictures are warped onto it."""
    past, future, around = before - own, after - own, filtered(own, CROSS)
    variance = filtered(own * own, CROSS) - 2 * own * around + own * own + (past * past + future * future) / 2
    low, high = bounds(own)
    return [smoothed - own, filtered(own, [[0.5, -1, 0.5]]), filtered(own, [[0.5], [-1], [0.5]]),
            filtered(own, [[0.25, 0, 0.25], [0, -1, 0], [0.25, 0, 0.25]]), past, future, filtered(past, CROSS),
            filtered(future, CROSS), variance / (np.abs(own + around + (before + after) / 2) + 30),
            high - own, low - own, np.add(past.clip(-NEAR, NEAR), future.clip(-NEAR, NEAR))]


def level(measure: Floats) -> Floats:
    return np.asarray((measure + np.float32(0.5)).view(np.int32) * 2.0 ** -24 - 64.5, np.float32)


def features(own: Floats, changes: list[Floats]) -> Floats:
    """For each 2x2 block of luma: its own measures, its tile's, and the frame's."""
    edge, across, down, corners, past, future, past_around, future_around = changes[:8]
    past_fine, future_fine = past - past_around, future - future_around
    slope = np.abs(filtered(own, [[-0.5, 0, 0.5]])) + np.abs(filtered(own, [[-0.5], [0], [0.5]]))
    measures = [edge, across, down, corners - across - down, slope, own, past_fine, future_fine,
                past + 2 * past_around, future + 2 * future_around, past_fine - future_fine,
                past_fine + future_fine - across - down]
    blocks = np.dstack([pooled(np.abs(measure), 2) for measure in measures])
    tiles = np.dstack([pooled(blocks[..., i], 4) for i in range(len(measures))])
    area = level(filtered(tiles, [[1 / 9] * 3] * 3))
    frame = np.broadcast_to(area.mean(axis=(0, 1)), blocks.shape)
    return np.asarray(np.dstack([level(blocks), area.repeat(4, axis=0).repeat(4, axis=1), frame]), np.float32)
