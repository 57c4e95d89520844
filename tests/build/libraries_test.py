"""Tries the routes by which CMake gets a library, on a tiny one, and the detection of GPUs."""

import hashlib
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
import unittest
from pathlib import Path

SCRIPTS = Path(__file__).resolve().parents[2] / "cmake" / "libraries"
CMAKE, GENERATOR, MAKE = sys.argv[1:4]

LIBRARY = """cmake_minimum_required(VERSION 3.21)
project(tiny NONE)
include(CMakePackageConfigHelpers)
write_basic_package_version_file(tiny-config-version.cmake VERSION ${version}
  COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
file(WRITE ${PROJECT_BINARY_DIR}/tiny-config.cmake "")
install(FILES ${PROJECT_BINARY_DIR}/tiny-config.cmake
  ${PROJECT_BINARY_DIR}/tiny-config-version.cmake DESTINATION share/tiny)
"""

USER = """cmake_minimum_required(VERSION 3.21)
project(user NONE)
set(SHARPWAVE_DEPS ${PROJECT_SOURCE_DIR}/deps)
set(downloads ${SHARPWAVE_DEPS}/archives)
include(${scripts}/build.cmake)
sharpwave_release(tiny tiny-2.tar.gz ${address} ${hash})
if(stand_in_hash)
  sharpwave_release(tiny other-1.tar.gz pypi:other ${stand_in_hash} other-1/tiny)
endif()
sharpwave_provide(tiny 2 OPTIONS -Dversion=2)
get_property(place GLOBAL PROPERTY sharpwave_place_of_tiny)
find_package(tiny REQUIRED PATHS ${place} NO_DEFAULT_PATH)
message(STATUS "has tiny ${tiny_VERSION}")
"""


class InFolder(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp(prefix="with space "))
        self.addCleanup(shutil.rmtree, self.folder)

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def cmake(self, *arguments, **variables):
        command = [CMAKE, *map(str, arguments)]
        environment = {**os.environ, **variables}
        done = subprocess.run(command, capture_output=True, text=True, env=environment)
        return " ".join((done.stdout + done.stderr).split())


class Routes(InFolder):
    def setUp(self):
        super().setUp()
        self.write("user/CMakeLists.txt", USER)
        self.source = self.write("tiny-2/CMakeLists.txt", LIBRARY).parent
        with tarfile.open(self.folder / "packed", "w:gz") as archive:
            archive.add(self.source, "tiny-2")
        self.archive = (self.folder / "packed").read_bytes()

    def configure(self, source, *options, **variables):
        tool = ["-G", GENERATOR, f"-DCMAKE_MAKE_PROGRAM={MAKE}"]
        return self.cmake("-S", source, "-B", source / "build", *tool, *options, **variables)

    def provide(self, *options, **variables):
        pinned = [f"-Dscripts={SCRIPTS}", f"-Dhash={hashlib.sha256(self.archive).hexdigest()}"]
        pinned.append(f"-Daddress={self.folder.as_uri()}/upstream/v2.tar.gz")
        return self.configure(self.folder / "user", *pinned, *options, **variables)

    def install(self, version):
        prefix = self.folder / f"own-{version}"
        self.configure(self.source, f"-Dversion={version}", f"-DCMAKE_INSTALL_PREFIX={prefix}")
        self.cmake("--install", self.source / "build")
        return str(prefix)

    def test_upstream_is_fetched_once(self):
        self.write("upstream/v2.tar.gz", self.archive)
        self.assertIn("has tiny 2", self.provide())
        self.assertNotRegex(self.provide(), "Fetching|Building|Error")

    def test_a_mirror(self):
        mirror = self.write("mirror/tiny-2.tar.gz", self.archive).parent.as_uri()
        self.assertIn("has tiny 2", self.provide(f"-DSHARPWAVE_MIRROR={mirror}"))

    def test_a_folder_needs_no_network_and_no_exact_name(self):
        stored = self.write("stored [2]/v2 (1).tar.gz", self.archive).parent
        report = self.provide(f"-DSHARPWAVE_ARCHIVES={stored}")
        self.assertIn("has tiny 2", report)
        self.assertNotIn("Fetching", report)

    def test_a_folder_of_source_needs_no_archive(self):
        self.assertIn("has tiny 2", self.provide(f"-DFETCHCONTENT_SOURCE_DIR_TINY={self.source}"))
        self.assertTrue((self.source / "CMakeLists.txt").exists())

    def test_a_failed_build_says_why_and_is_not_kept(self):
        broken = self.write("broken/CMakeLists.txt", 'message(FATAL_ERROR "no good")').parent
        report = self.provide(f"-DFETCHCONTENT_SOURCE_DIR_TINY={broken}")
        self.assertRegex(report, "no good.*tiny could not be built")
        self.write("upstream/v2.tar.gz", self.archive)
        self.assertIn("has tiny 2", self.provide("-UFETCHCONTENT_SOURCE_DIR_TINY"))

    def test_a_stand_in_from_the_index_of_pip(self):
        other = self.write("files/other-1.tar.gz", b"")
        with tarfile.open(other, "w:gz") as archive:
            archive.add(self.source, "other-1/tiny")
        pinned = f"-Dstand_in_hash={hashlib.sha256(other.read_bytes()).hexdigest()}"
        self.write("other/index.html", '<a href="../files/other-1.tar.gz#sha256=0">')
        with_server = subprocess.Popen(
            [sys.executable, "-u", "-m", "http.server", "0", "--bind", "127.0.0.1"],
            cwd=self.folder,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            text=True,
        )
        with with_server as server:
            port = server.stdout.readline().split("port ")[1].split()[0]
            index = {"PIP_INDEX_URL": f"http://127.0.0.1:{port}/", "no_proxy": "127.0.0.1"}
            report = self.provide(pinned, **index)
            server.kill()
        self.assertIn("has tiny 2", report)

    def test_other_bytes_are_never_built(self):
        stored = self.write("stored/tiny-2.tar.gz", self.archive + b"\0").parent
        self.write("upstream/v2.tar.gz", self.archive + b"\0")
        report = self.provide(f"-DSHARPWAVE_ARCHIVES={stored}")
        self.assertRegex(report, "is damaged.*hash is not the pinned one.*quickstart fetch")
        self.assertNotIn("Building", report)

    def test_the_users_own_comes_first_unless_it_is_too_old(self):
        self.write("upstream/v2.tar.gz", self.archive)
        old, new = self.install(1), self.install(3)
        self.assertRegex(self.provide(CMAKE_PREFIX_PATH=old), "older than 2.*has tiny 2")
        self.assertIn("has tiny 3", self.provide(CMAKE_PREFIX_PATH=old + os.pathsep + new))
        self.assertIn("has tiny 3", self.provide("-Utiny_DIR", tiny_ROOT=new))


class Gpus(InFolder):
    def detect(self, tool, text, code=0):
        self.write(tool, f"#!/bin/sh\necho '{text}'\nexit {code}\n").chmod(0o755)
        return self.cmake("-P", SCRIPTS / "gpu.cmake", PATH=str(self.folder))

    def test_nvidia(self):
        self.assertEqual(self.detect("nvidia-smi", "9.0\n9.0"), "cuda sm_90")
        self.assertEqual(self.detect("nvidia-smi", "12.0"), "cuda sm_120")
        self.assertEqual(self.detect("nvidia-smi", "No devices were found by 535.1", 6), "")

    def test_amd(self):
        agents = (
            "  Name:   AMD EPYC 7A53\n  Name:    gfx90a\n  Name: amdgcn-amd-amdhsa--gfx90a:xnack-"
        )
        self.assertEqual(self.detect("rocminfo", agents), "hip gfx90a")
        self.assertEqual(self.detect("rocminfo", "Name: gfx1036\nName: gfx1100"), "hip gfx1100")


unittest.main(argv=sys.argv[:1])
