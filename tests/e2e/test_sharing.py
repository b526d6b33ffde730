"""Nothing private leaves with a file that is made for sharing."""

from pathlib import Path

import pytest

from support import ROOT, make_clip, noise, smashpost, write_cube, write_image


@pytest.mark.parametrize("options, output, kept", [
    ("-max-bytes 100k", "out.mp4", False), ("-max-bytes 100k", "out.mkv", False), ("-tags drop", "out.mov", False),
    (f"-config {ROOT}/samples/presets/upload.conf -size 256x144", "out.mp4", False),
    ("", "out.mkv", True), ("-max-bytes 100k -tags keep", "out.mkv", True),
])
def test_a_clip_for_sharing_has_none_of_the_inputs_tags(options, output, kept):
    Path("c.txt").write_text(";FFMETADATA1\n[CHAPTER]\nTIMEBASE=1/1000\nSTART=0\nEND=100\ntitle=secret-chapter\n")
    Path("notes.txt").write_text("secret-attachment")
    make_clip("in.mkv", "-i c.txt -attach notes.txt -metadata:s:t mimetype=text/plain -metadata comment=secret-comment",
              "-metadata location=+48.8584+002.2945/ -metadata:s:v title=secret-video -metadata:s:a title=secret-voice",
              seconds=0.2)
    smashpost("in.mkv", options, "-metadata title=meant", output)
    written = Path(output).read_bytes()
    assert b"meant" in written and written.count(b"secret") == (5 if kept else 0)
    assert (b"48.8584" in written) == kept and b"loci" not in written


def test_a_page_names_its_luts_without_the_folders_above_them():
    Path("old").mkdir()
    luts = [write_cube(Path(name).absolute(), size=2) for name in ("warm.cube", "old/warm.cube")]
    smashpost("preview", write_image("shot.png", noise(8, 8)).absolute(), "-lut", luts[0], "-lut", luts[1], "page.html")
    page = Path("page.html").read_text()
    assert 'alt="warm.cube"' in page and 'alt="old/warm.cube"' in page and Path.cwd().name not in page
