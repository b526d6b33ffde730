"""The zip's library and plugins, each in a small host under Wine."""

import shutil
from pathlib import Path

import numpy as np

from support import BUILD, LUTS, SUNSET, max_error, noise, process, run
from wine import ZIP, compiled, imports_of, windows_path

HEADERS = f"-I{BUILD.parent}/prefix/include"


def test_the_library_takes_drive_letters_in_option_strings():
    for name in ("libsmashpost.dll", "smashpost.h"):
        shutil.copy(ZIP / "library" / name, ".")
    program = compiled(
        """#include "smashpost.h"
        int main(int argc, char** argv) {
          smashpost_context* s = smashpost_create();
          return smashpost_set_options(s, argv[argc - 1]) || smashpost_apply_options(s);
        }""", ZIP / "library" / "libsmashpost.dll.a")
    for lut in (rf"Z\:{SUNSET}", f"Z:{SUNSET}", windows_path(SUNSET), f"'{windows_path(SUNSET)}'"):
        run(program, Path(f"aa=fxaa:lut={lut}:lut_at=5={windows_path(LUTS / 'night.nutexb')}"))
    run(program, Path(r"lut=Z:\missing.cube"), code=1)


def test_the_frei0r_plugin_gives_the_commands_picture():
    shutil.copy(ZIP / "editors/lib/frei0r-1/smashpost.dll", ".")
    program = compiled(
        """#include <frei0r.h>
        #include <stdio.h>
        static uint32_t in[64 * 32], out[64 * 32];
        int main(int argc, char** argv) {
          fread(in, 1, sizeof in, fopen("in.raw", "rb"));
          f0r_init();
          f0r_instance_t filter = f0r_construct(64, 32);
          f0r_set_param_value(filter, &argv[argc - 1], 0);
          f0r_update(filter, 0, in, out);
          f0r_destruct(filter);
          f0r_deinit();
          return fwrite(out, sizeof out, 1, fopen("out.raw", "wb")) != 1;
        }""", HEADERS, "smashpost.dll")
    picture = noise(32, 64, 4)
    picture.tofile("in.raw")
    run(program, windows_path(SUNSET))
    result = np.fromfile("out.raw", np.uint8).reshape(picture.shape)
    assert max_error(result[..., :3], process([picture[..., :3]], "-lut", SUNSET)[0]) <= 1
    assert np.array_equal(result[..., 3], picture[..., 3])


def test_the_obs_plugin_loads_and_registers_with_a_stand_in_for_obs():
    plugin = shutil.copy(ZIP / "obs-studio/plugins/smashpost-obs/bin/64bit/smashpost-obs.dll", ".")
    idle = "".join(f"void {name}(void) {{}}\n" for name in imports_of(plugin)["obs"] if name != "obs_register_source_s")
    Path("idle.c").write_text(idle)
    compiled(
        """#include <obs/obs.h>
        void obs_register_source_s(const struct obs_source_info* info, size_t size) {
          printf("%s: %s", info->id, info->get_name(0)), fflush(stdout);
        }""", HEADERS, "-include stdio.h -shared idle.c -Wl,--export-all-symbols", name="obs.dll")
    program = compiled("""#include <windows.h>
        int main(void) {
          HMODULE plugin = LoadLibraryA("smashpost-obs.dll");
          if (!GetProcAddress(plugin, "obs_module_set_pointer") || !GetProcAddress(plugin, "obs_module_ver")) return 1;
          return !(char)GetProcAddress(plugin, "obs_module_load")() || !FreeLibrary(plugin);
        }""")
    assert run(program).stdout == b"smashpost_filter: Smash stage LUT"
