"""The GNU parallel script over ssh, against two sshd servers on loopback."""

import os
import shlex
import shutil
import signal
import socket
import subprocess

from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import numpy as np
import pytest

from support import BINARY, ROOT, SUNSET, ffmpeg, frame_times, make_clip, smashpost, wait_for

pytestmark = pytest.mark.whole_build


def family(pid):
    children = subprocess.run(["pgrep", "-P", str(pid)], capture_output=True).stdout.split()
    return [pid, *(member for child in children for member in family(int(child)))]


def kill_all(server):
    for pid in family(server.pid):
        with suppress(ProcessLookupError):
            os.kill(pid, signal.SIGKILL)


@contextmanager
def machine(name):
    """An sshd whose sessions have $MACHINE set. Adds it to the client's config."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    here = Path.cwd()
    Path(f"{name}.conf").write_text(
        f"ListenAddress 127.0.0.1:{port}\nHostKey {here}/key\nAuthorizedKeysFile {here}/key.pub\nStrictModes no\n"
        f"PidFile none\nUsePAM yes\nPasswordAuthentication no\nSetEnv MACHINE={name}\n")
    with open("ssh.conf", "a") as config:
        config.write(f"Host {name}\nHostName 127.0.0.1\nPort {port}\nIdentityFile {here}/key\nIdentitiesOnly yes\n"
                     f"BatchMode yes\nStrictHostKeyChecking accept-new\nUserKnownHostsFile {here}/known\n")
    with subprocess.Popen(["/usr/sbin/sshd", "-D", "-f", here / f"{name}.conf", "-E", here / f"{name}.log"]) as server:
        try:
            wait_for(lambda: Path(f"{name}.log").exists() and "listening" in Path(f"{name}.log").read_text())
            yield server
        finally:
            kill_all(server)


def run_while_a_machine_dies(monkeypatch, held_file, source, target, *options):
    """On the doomed machine smashpost is stopped, with its locks held, as soon as it has `held_file` open."""
    if os.geteuid() == 0:
        Path("/run/sshd").mkdir(exist_ok=True)
    subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-f", "key", "-N", ""], check=True)
    Path("worker").write_text(f"""#!/bin/bash
        [[ $MACHINE == doomed ]] || exec {shlex.quote(str(BINARY))} "$@" -loglevel info 2>>"{Path.cwd()}/sound.log"
        {shlex.quote(str(BINARY))} "$@" &
        until ls -l /proc/$!/fd | grep -q '{held_file}'; do :; done
        kill -STOP $!; touch "{Path.cwd()}/begun"; sleep 60
        """)
    Path("worker").chmod(0o755)
    monkeypatch.setenv("SMASHPOST", str(Path("worker").absolute()))
    monkeypatch.setenv("PARALLEL_HOME", str(Path.cwd()))
    Path("machines").write_text("".join(f"1/ssh -F {Path.cwd()}/ssh.conf {name}\n" for name in ("doomed", "healthy")))
    with ExitStack() as stack:
        doomed = stack.enter_context(machine("doomed"))
        stack.enter_context(machine("healthy"))
        job = stack.enter_context(subprocess.Popen([ROOT / "scripts" / "batch-parallel.sh", source, target,
                                                    "--sshloginfile", "machines", "--jobs", "1", "--", *options]))
        stack.callback(kill_all, job)
        wait_for(Path("begun").exists)
        assert list(Path().rglob(".*.smashpost-part"))
        kill_all(doomed)
        assert job.wait(100) == 0


def test_a_worker_dies_part_way_and_every_file_comes_out_once_and_whole(monkeypatch):
    names = ["a", "b c", "it's $(touch x) {}", "大乱闘", "e", "f"]
    Path("rec").mkdir()
    make_clip("clip.mkv", "-c:a aac", size="320x180", seconds=2)
    for name in names:
        shutil.copy("clip.mkv", f"rec/{name}.mkv")
    run_while_a_machine_dies(monkeypatch, "mp4.smashpost-part", "rec", "out", "-lut",
                             shutil.copy(SUNSET, "it's a.nutexb"))
    assert sorted(os.listdir("out")) == sorted([".smashpost", *(f"{name}.mp4" for name in names)])
    assert all(len(frame_times(f"out/{name}.mp4")) == 120 for name in names) and not Path("x").exists()
    assert Path("sound.log").read_text().count("1 done") == len(names)


def test_one_recording_is_shared_in_pieces_and_a_dead_workers_piece_is_redone(monkeypatch):
    clip = make_clip("it's {}.mkv", "-c:a aac", size="320x180", rate=10, seconds=42)
    options = ["-lut", SUNSET, "-crf", "0"]
    run_while_a_machine_dies(monkeypatch, "smashpost-pieces/[0-9]", clip, "out.mp4", *options)
    smashpost(clip, *options, "whole.mp4")
    assert np.array_equal(frame_times("out.mp4"), frame_times("whole.mp4"))
    assert ffmpeg("-i out.mp4 -f md5 -") == ffmpeg("-i whole.mp4 -f md5 -")
    assert Path("sound.log").read_text().count("is finished") == 4 and not list(Path().glob(".out*"))
