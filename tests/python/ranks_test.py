import os
import shutil
import subprocess
import sys

import pytest
from cases import command, script

SCRIPT = """
    made = sound(initial={"p": noise()}, gauge=[{"position": [1, 0.5]}], average={"fields": ["p"]})
    solver = sharpwave.Solver(made)
    solver.advance_to(0.05)
    solver.update(u=noise(1))
    solver.update(c=noise(2))
    solver.advance_to(0.2)
    layered = sound(material={"rho": lambda x, y: 1 + (x < y), "c": 1}, initial={"p": np.hypot})
    air = sharpwave.Solver(gas(initial={"rho": np.hypot, "u": np.add, "p": 1}))
    air["p"] = lambda x: 1 + x
    results = [solver.dataset(), sharpwave.run(made), sharpwave.run(made, sys.argv[1])]
    results += [sharpwave.run(layered), air.dataset()]
    assert all(frames.attrs["ranks"] == int(sys.argv[1]) for frames in results)
    table = sharpwave.converge(sound(), [12, 24])
    values = [frames[name].values.ravel() for frames in results for name in frames]
    import os
    np.save(f"{sys.argv[1]}_{os.getpid()}", np.concatenate([*values, table["L1"].values]))
"""


def test_every_rank_sees_the_bits_of_one_rank(tmp_path):
    if "MPI yes" not in " ".join(command("info").split()) or not shutil.which("mpirun"):
        pytest.skip("needs a build with MPI")
    allowed = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}
    allowed["OMPI_MCA_rmaps_base_oversubscribe"] = "1"
    allowed["PRTE_MCA_rmaps_default_mapping_policy"] = ":oversubscribe"
    for ranks in "13":
        words = ["mpirun", "-n", ranks, sys.executable, "-B", *script(SCRIPT), ranks]
        subprocess.run(words, env={**os.environ, **allowed}, check=True, timeout=600)
    results = [path.read_bytes() for path in tmp_path.glob("*.npy")]
    assert len(results) == 4 and len(set(results)) == 1
