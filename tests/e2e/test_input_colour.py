"""HDR recordings and stills with an ICC profile. zimg and Pillow's Little CMS say what is right."""

import io
import struct

import numpy as np
import pytest
from PIL import Image, ImageCms

import console_maths as maths
from signals import BARS, GREYS, greys_of
from support import (both_backends, ffmpeg, max_error, mean_error, noise, read_image, smashpost, video_stream,
                     write_image)

COLOURS = np.kron(noise(9, 16), np.ones((8, 8, 1), np.uint8))
TRANSFERS = pytest.mark.parametrize("transfer", ["smpte2084", "arib-std-b67"])


def as_hdr(picture, transfer, white=203, layout="yuv444p10le"):
    """zimg's PQ, with sRGB's white at that many nits. For HLG the same codes are only tagged."""
    ffmpeg(
        "-i", write_image("sdr.png", picture),
        f"-vf format=gbrp,zscale=tin=iec61966-2-1:pin=709:t=smpte2084:p=2020:m=2020_ncl:r=tv:npl={white},"
        f"format={layout},setparams=color_trc={transfer} -color_trc {transfer} -color_primaries bt2020",
        "-colorspace bt2020nc -c:v ffv1 hdr.mkv")


def eetf(nits):
    """ITU-R BT.2390, section 5.4.1, from 1000 nits to 203."""
    m1, m2, c1, c2, c3 = 0.1593017578125, 78.84375, 0.8359375, 18.8515625, 18.6875

    def pq(light):
        return ((c1 + c2 * (light / 1e4)**m1) / (1 + c3 * (light / 1e4)**m1))**m2

    most = pq(203) / pq(1000)
    start = 1.5 * most - 0.5
    e = np.minimum(pq(np.maximum(nits, 0)) / pq(1000), 1)
    t = (e - start) / (1 - start)
    spline = (2 * t**3 - 3 * t**2 + 1) * start + (t**3 - 2 * t**2 + t) * (1 - start) + (-2 * t**3 + 3 * t**2) * most
    signal = (np.where(e < start, e, spline) * pq(1000))**(1 / m2)
    return 1e4 * (np.maximum(signal - c1, 0) / (c2 - c3 * signal))**(1 / m1)


def zimg_light(options):
    raw = ffmpeg(f"-i hdr.mkv -vf zscale=t=linear:agamma=0:{options},format=gbrpf32le -f rawvideo -")
    return np.frombuffer(raw, "<f4").reshape(3, *COLOURS.shape[:2])[[2, 0, 1]].transpose(1, 2, 0).astype(float)


@both_backends
@TRANSFERS
def test_hdr_follows_bt_2390_on_the_light_that_zimg_decodes(backend, transfer):
    as_hdr(COLOURS, transfer, white=800)
    # As HLG these codes stay within SDR's range, so only the option says that they are real HDR.
    peak = "" if transfer == "smpte2084" else "-hdr-peak 1000"
    assert "tone-map HDR" in smashpost("hdr.mkv -backend", backend, peak, "-pix_fmt rgb24 out.png").stderr
    to_709 = np.array([[1.6605, -0.5876, -0.0728], [-0.1246, 1.1329, -0.0083], [-0.0182, -0.1006, 1.1187]])
    light = zimg_light("npl=1000") * 1000
    expected = maths.srgb(np.clip(eetf(light) / 203 @ to_709.T, 0, 1)) * 255
    assert mean_error(read_image("out.png"), expected) < 0.5


@both_backends
def test_an_sdr_picture_inside_hdr_comes_back_with_its_hud_and_is_tagged_sdr(backend):
    as_hdr(BARS, "smpte2084", layout="yuv420p10le")
    smashpost("hdr.mkv -hdr-peak 203 -hud 0,100,128,44 -backend", backend, "-crf 1 out.mp4")
    assert max_error(greys_of(read_image("out.mp4")), GREYS) <= 2.5
    assert {video_stream("out.mp4")[key] for key in ("color_space", "color_transfer", "color_primaries")} == {"bt709"}


def profile(gamma, red=(0.4361, 0.2225, 0.0139), green=(0.3851, 0.7169, 0.0971), grey=False):
    """An ICC version 2 display profile."""

    def numbers(values):
        return struct.pack(">3i", *(round(value * 65536) for value in values))

    white = (0.9642, 1, 0.8249)
    curve = b"curv" + struct.pack(">IIHH", 0, 1, round(gamma * 256), 0)
    points = {b"wtpt": white, b"rXYZ": red, b"gXYZ": green, b"bXYZ": np.subtract(white, np.add(red, green))}
    tags = {name: b"XYZ " + bytes(4) + numbers(point) for name, point in points.items()}
    tags.update({name: curve for name in ([b"kTRC"] if grey else [b"rTRC", b"gTRC", b"bTRC"])})
    offsets = 132 + 12 * len(tags) + np.cumsum([0] + [len(data) for data in tags.values()])
    header = bytearray(128)
    struct.pack_into(">I4xI4s4s4s12x4s", header, 0, offsets[-1], 0x02100000, b"mntr", b"GRAY" if grey else b"RGB ",
                     b"XYZ ", b"acsp")
    header[68:80] = numbers(white)
    table = b"".join(name + struct.pack(">2I", at, len(data)) for (name, data), at in zip(tags.items(), offsets))
    return bytes(header) + struct.pack(">I", len(tags)) + table + b"".join(tags.values())


@pytest.mark.parametrize("mode", ["RGB", "RGBA", "L"])
def test_a_linear_profile_gives_the_srgb_curve(mode):
    Image.fromarray(BARS).convert(mode).save("in.png", icc_profile=profile(1, grey=mode == "L"))
    smashpost("in.png out.png")
    assert max_error(greys_of(read_image("out.png")), maths.srgb(GREYS / 255) * 255) <= 1


@pytest.mark.parametrize("name", ["in.png", "in.jpg", "in.tiff"])
def test_a_wide_profile_is_converted_and_srgb_is_left_alone(name):
    adobe = profile(2.2, (0.6097, 0.3111, 0.0195), (0.2053, 0.6257, 0.0609))
    srgb = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB"))
    Image.fromarray(COLOURS).save(name,
                                  icc_profile=adobe,
                                  **({
                                      "quality": 100,
                                      "subsampling": 0
                                  } if "jpg" in name else {}))
    smashpost(name, "out.png")
    expected = ImageCms.profileToProfile(Image.fromarray(COLOURS), io.BytesIO(adobe), srgb)
    assert mean_error(read_image("out.png"), expected) < 1 < mean_error(COLOURS, expected) - 4
    Image.fromarray(COLOURS).save("srgb.png", icc_profile=srgb.tobytes())
    smashpost("srgb.png same.png")
    assert max_error(read_image("same.png"), COLOURS) == 0
