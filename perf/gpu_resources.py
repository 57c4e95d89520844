"""Compiles the main 2D kernels with a CUDA or HIP build, and prints what they need of a GPU.

Exits with 1 if one uses local memory, or has less than 25% occupancy on sm_80.
"""

import argparse
import re
import shutil
import struct
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

PROBLEMS = Path(__file__).parent / "cases"
CASES = [  # `verify` compiles these too
    ("acoustics", "acoustics_2d", "component"),
    ("acoustics", "acoustics_2d", "characteristic"),
    ("shallow water, Roe", "shallow_water", "characteristic"),
    ("shallow water, f-wave", "bathymetry", "wave"),
    ("shallow water, f-wave", "bathymetry", "balanced"),
]
TEAM = 128
KOKKOS_SHARED = 8 * (TEAM + 2)  # bytes that Kokkos adds to a team's scratch
FRAME_SIZE, REGISTER_COUNT, SPILL_SITES = 0x11, 0x2F, 0x55  # attributes in a CUDA binary


@dataclass(frozen=True)
class Kernel:
    signature: str
    registers: int
    spills: int  # instructions (CUDA) or registers (HIP)
    local_bytes: int

    @property
    def shared_bytes(self) -> int:
        doubles = re.findall(r"GpuShapeOf<[\w, ]+>, (\d+),", self.signature)[0]
        return 8 * int(doubles) + KOKKOS_SHARED


def output(*command: str | Path) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def demangled(symbol: str) -> str:
    return output("c++filt", "--no-recurse-limit", symbol).strip()


def elf_sections(elf: memoryview) -> dict[str, bytes]:
    (table,) = struct.unpack_from("<Q", elf, 0x28)
    count, names_index = struct.unpack_from("<HH", elf, 0x3C)
    headers = [struct.unpack_from("<I20xQQ", elf, table + 64 * n) for n in range(count)]
    contents = [bytes(elf[start : start + size]) for _, start, size in headers]
    names = [string_at(contents[names_index], name) for name, _, _ in headers]
    return dict(zip(names, contents, strict=True))


def string_at(strings: bytes, at: int) -> str:
    return strings[at : strings.index(0, at)].decode()


def attributes(info: bytes, wanted: int) -> Iterator[tuple[int, int]]:
    """The pairs of numbers that ptxas recorded under one attribute of an .nv.info section."""
    at = 0
    while at < len(info):
        form, attribute, size = struct.unpack_from("<BBH", info, at)
        end = at + 4 + (size if form == 4 else 0)
        if attribute == wanted:
            yield from struct.iter_unpack("<II", info[at + 4 : end])
        at = end


def cuda_kernels(program: Path) -> Iterator[Kernel]:
    data = program.read_bytes()
    for cubin in re.finditer(rb"\x7fELF.{14}\xbe\x00", data, re.DOTALL):  # machine 190 is CUDA
        sections = elf_sections(memoryview(data)[cubin.start() :])
        info = sections.get(".nv.info", b"")
        stack = dict(attributes(info, FRAME_SIZE))
        for symbol, registers in attributes(info, REGISTER_COUNT):
            (at,) = struct.unpack_from("<I", sections[".symtab"], 24 * symbol)
            name = string_at(sections[".strtab"], at)
            if "StageKernel" in name:
                spills = list(attributes(sections[f".nv.info.{name}"], SPILL_SITES))
                yield Kernel(demangled(name), registers, len(spills), stack[symbol])


def hip_code_objects(program: Path) -> Iterator[bytes]:
    """The GPU parts of the offload bundles in a program."""
    data = program.read_bytes()
    for bundle in re.finditer(b"__CLANG_OFFLOAD_BUNDLE__", data):
        at = bundle.end() + 8
        for _ in range(struct.unpack_from("<Q", data, bundle.end())[0]):
            offset, size, name_length = struct.unpack_from("<QQQ", data, at)
            at += 24 + name_length
            if size:
                yield data[bundle.start() + offset :][:size]


def hip_kernels(program: Path) -> Iterator[Kernel]:
    readelf = shutil.which("llvm-readelf-15") or "llvm-readelf"
    for code in hip_code_objects(program):
        with tempfile.NamedTemporaryFile() as file:
            Path(file.name).write_bytes(code)
            notes = output(readelf, "--notes", file.name)
        for entry in notes.split(".group_segment_fixed_size")[1:]:
            fields = dict(re.findall(r"^    \.(\w+): +(\S+)", entry, re.MULTILINE))
            if "StageKernel" in fields["name"]:
                yield Kernel(
                    demangled(fields["name"]),
                    int(fields["vgpr_count"]),
                    int(fields["vgpr_spill_count"]),
                    int(fields["private_segment_fixed_size"]),
                )


def round_up(count: int, unit: int) -> int:
    return -(-count // unit) * unit


def sm_80_occupancy(kernel: Kernel) -> float:
    """Of 2048 threads, 65536 registers and 164 KiB, of which 1 KiB is reserved per team."""
    by_registers = 65536 // (round_up(kernel.registers, 8) * TEAM)
    by_shared = 164 * 1024 // round_up(kernel.shared_bytes + 1024, 128)
    return min(by_registers, by_shared, 2048 // TEAM) * TEAM / 2048


def gfx908_occupancy(kernel: Kernel) -> float:
    """Of 40 wavefronts of 64 threads, on 4 SIMDs with 256 registers each, and 64 KiB."""
    by_registers = 4 * (256 // round_up(kernel.registers, 4))
    by_shared = 64 * 1024 // round_up(kernel.shared_bytes, 512) * (TEAM // 64)
    return min(by_registers, by_shared, 40) / 40


def measure(program: Path, problem: str, form: str) -> tuple[Kernel, bool]:
    """A problem's stage kernel, and whether it is for HIP."""
    form = f"scheme.reconstruction={form}"
    ready = output(program, "compile", PROBLEMS / f"{problem}.toml", "--set", form)
    module = Path(ready.splitlines()[0].partition(", in ")[2])
    is_hip = b"__CLANG_OFFLOAD_BUNDLE__" in module.read_bytes()
    found = hip_kernels(module) if is_hip else cuda_kernels(module)
    # Kokkos compiles a kernel once for each way of launching it; the heavier one is shown.
    return max(found, key=lambda k: (k.local_bytes, k.registers)), is_hip


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="build-cuda or build-hip")
    program = parser.parse_args().build / "sharpwave"
    with ThreadPoolExecutor(2) as pool:
        results = list(pool.map(lambda case: measure(program, *case[1:]), CASES))

    print("| kernel | registers | spills | local bytes | shared bytes | occupancy |")
    print("|---|---|---|---|---|---|")
    verdicts = []
    for (name, _, form), (k, is_hip) in zip(CASES, results, strict=True):
        occupancy = gfx908_occupancy(k) if is_hip else sm_80_occupancy(k)
        row = [f"{name}, `{form}`", k.registers, k.spills, k.local_bytes, k.shared_bytes]
        print("| " + " | ".join(map(str, row)) + f" | {occupancy:.0%} |")
        verdicts.append(k.spills == k.local_bytes == 0 and (is_hip or occupancy >= 0.25))
    print(f"\n{sum(verdicts)} of {len(verdicts)} main 2D kernels meet their targets")
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
