"""What a frame costs on its way to a GPU and back. Two lengths of one job show what each further frame adds."""

import re

import pytest

from gpus import counted, failing
from support import SUNSET, make_clip, max_error, read_frames, smashpost

pytestmark = pytest.mark.whole_build
FEW, MANY = 30, 60


def run_on_gpu(source, *options):
    message = smashpost(source, "-backend vulkan -threads 2 -loglevel debug", *options, "-f null -",
                        **failing("never")).stderr
    ends = re.findall(r"vulkan: (\d+) frames took (\d+) uploads, (\d+) copies and (\d+) stalls", message)
    counts = dict(zip(("frames", "uploads", "copies", "stalls"), (sum(map(int, column)) for column in zip(*ends))))
    return counts | {"idle waits": counted("idle waits", message)}, message


def added_by_more_frames(extension, *options):
    clips = [make_clip(f"{count}.{extension}", f"-frames:v {count} -pix_fmt yuv420p", seconds=1, sound=False)
             for count in (FEW, MANY)]
    few, many = (run_on_gpu(clip, *options)[0] for clip in clips)
    return {name: many[name] - few[name] for name in few}


@pytest.mark.parametrize("extension", ["y4m", "mp4"])
@pytest.mark.parametrize("options, uploads", [
    ("-hud off", 1), ("-hud off -source render", 1), ("-hud off -aa taa", 1),
    ("-hud off -lut-at 0=off -lut-fade 5", 1),
    ("-hud 0,0,32,16 -aa smaa", 2),  # The second is the frame with its HUD painted over.
])
def test_a_frame_is_uploaded_once_with_no_copy_and_no_stall(extension, options, uploads):
    added = added_by_more_frames(extension, "-lut", SUNSET, options)
    assert added["frames"] == MANY - FEW and added["uploads"] == uploads * (MANY - FEW)
    assert added["copies"] == added["stalls"] == 0
    # Lavapipe is waited for before a buffer is freed, and the count of those varies a little with the threads' timing.
    assert added["idle waits"] < (MANY - FEW) / 2


def test_new_frames_are_made_with_no_stall_and_each_source_is_uploaded_once():
    added = added_by_more_frames("y4m", "-interpolate 240 -hud off")
    made, shown = 3 * (MANY - FEW), 4 * (MANY - FEW)
    assert added["frames"] == made + shown and added["copies"] == added["stalls"] == 0
    assert added["uploads"] <= shown + 3 * (MANY - FEW)  # Two more are the sources with fixed graphics painted over.


def test_a_frame_from_a_filter_graph_is_copied_once():
    added = added_by_more_frames("y4m", "-vf hflip -vignette 1")
    assert added["copies"] == MANY - FEW and added["stalls"] == 0


def test_a_frame_is_uploaded_before_the_one_ahead_of_it_is_downloaded():
    _, message = run_on_gpu(make_clip("in.y4m", "-frames:v 20 -pix_fmt yuv420p", sound=False), "-vignette 1")
    assert re.search(r"transfers: (\w+)", message)[1] == "U" + "UD" * 19 + "D"


@pytest.mark.parametrize("options, passes", [("-upscale -size 256x144", 5), ("-aa taa", 1), ("-bloom glow", 2)])
def test_networks_and_wide_blurs_are_compute_passes(options, passes):
    make_clip("in.mkv", "-frames:v 3", sound=False)
    message = smashpost("in.mkv -backend vulkan", options, "-f null -", **failing("never", driver=1)).stderr
    assert counted("dispatches", message) == 3 * passes


@pytest.mark.parametrize("game", ["", "-game 6,4,100,60", "-game 16,4,96,60"])
def test_frames_in_mapped_memory_give_the_same_pictures(game):
    """A graph's frames are in ordinary memory, and so are staged."""
    make_clip("in.mp4", "-pix_fmt yuv420p", sound=False)
    job = ("in.mp4 -backend vulkan -aa taa -interpolate 120 -vignette 1 -c:v ffv1", game)
    smashpost(*job, "direct.mkv")
    smashpost(*job, "-vf hflip,hflip -threads 1 staged.mkv")
    assert max_error(read_frames("direct.mkv"), read_frames("staged.mkv")) == 0
