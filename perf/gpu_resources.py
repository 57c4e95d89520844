"""Compiles the main 2D kernels with a CUDA or HIP build, and prints what they need of a GPU.

Exits with 1 if one uses local memory, or has less than 25% occupancy on sm_80.
"""

import argparse
import re
import shutil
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
FRAME = r"(\d+) bytes stack frame, (\d+) bytes spill stores, (\d+) bytes spill loads"


@dataclass(frozen=True)
class Kernel:
    signature: str
    registers: int
    spills: int  # bytes (CUDA) or registers (HIP)
    local_bytes: int

    @property
    def shared_bytes(self) -> int:
        doubles = re.findall(r"GpuShapeOf<[\w, ]+>, (\d+),", self.signature)[0]
        return 8 * int(doubles) + KOKKOS_SHARED


def output(*command: str | Path) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def demangled(symbol: str) -> str:
    return output("c++filt", "--no-recurse-limit", symbol).strip()


def cuda_kernels(module: Path) -> Iterator[Kernel]:
    """From ptxas's report, which the cache keeps beside a kernel."""
    for entry in module.with_suffix(".log").read_text().split("Compiling entry function '")[1:]:
        name = entry.partition("'")[0]
        if "StageKernel" in name:
            stack, stores, loads = re.findall(FRAME, entry)[0]
            registers = re.findall(r"Used (\d+) registers", entry)[0]
            yield Kernel(demangled(name), int(registers), int(stores) + int(loads), int(stack))


def hip_kernels(module: Path) -> Iterator[Kernel]:
    """From the notes in the module's code objects."""
    readelf = shutil.which("llvm-readelf-15") or "llvm-readelf"
    for address in re.findall(r"amdgcn\S+ +(file:.*)", output("roc-obj-ls", module)):
        with tempfile.TemporaryDirectory() as folder:
            output("roc-obj-extract", "-o", folder, address)
            notes = output(readelf, "--notes", *Path(folder).iterdir())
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
