"""The unpacked zip, and small Windows programs to try it with."""

from pathlib import Path

from support import BUILD, run

ZIP = BUILD / "unpacked" / "smashpost"


def windows_path(path):
    return Path("Z:" + str(Path(path).absolute()).replace("/", "\\"))


def compiled(source, *options, name="program.exe"):
    Path("program.c").write_text(source)
    run("x86_64-w64-mingw32-gcc-posix program.c -o", name, *options)
    return f"wine {name}"


def imports_of(program):
    """The functions that it takes from each DLL."""
    blocks = run("x86_64-w64-mingw32-objdump -p", program).stdout.decode().split("DLL Name: ")[1:]
    tables = [block.split("\n\n")[0].splitlines() for block in blocks]
    return {table[0].lower().removesuffix(".dll"): [line.split()[2] for line in table[2:]] for table in tables}
