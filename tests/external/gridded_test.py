"""Reads files that netCDF-C, GDAL and NumPy wrote, and has those and xarray read our own."""

import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

try:
    import h5py
    import netCDF4
    import numpy as np
    import xarray
    from osgeo import gdal, osr
except ImportError:
    print("skipped: xarray, netCDF4 or GDAL's Python module is not installed")
    sys.exit(77)

PROBLEM = """
equation = { name = "shallow_water" }
grid = { lower = [500000, 4100000], upper = [500600, 4100400], cells = [6, 4] }
initial = { h = "30 - b" }
boundary = { all = "wall" }
time = { end = 1 }
output = { frames = 2 }
average = { fields = ["hu"], from = 0.7 }
"""
# The files reach beyond the grid: by one cell to the west and south, by two to the east and north.
X, Y = 499950 + 100.0 * np.arange(9), 4099950 + 100.0 * np.arange(7)
BED = np.random.default_rng(15).integers(-80, 80, (7, 9)) / 4
INSIDE = BED[1:5, 1:7]


def sharpwave(*arguments, code=0, env=None):
    done = subprocess.run([sys.argv[1], *arguments], capture_output=True, text=True, env=env)
    assert done.returncode == code, (arguments, done.stderr)
    return done.stderr


def bed_from(keys, *settings):
    options = [
        word for setting in (f"material.b={{{keys}}}", *settings) for word in ("--set", setting)
    ]
    sharpwave("run", "p.toml", "--out", "o", "--overwrite", *options)
    with h5py.File("o/material.h5") as material:
        return material["material/b"][...]


def expect_bed(keys, expected=INSIDE):
    assert np.array_equal(bed_from(keys), expected), keys


def expect_refused(keys, reason, env=None):
    message = sharpwave("check", "p.toml", "--set", f"material.b={{{keys}}}", code=2, env=env)
    assert reason in message, message


def cut_short(name, missing):
    Path(name).write_bytes(Path(name).read_bytes()[:-missing])


def check_netcdf(kind):
    plain = xarray.DataArray(BED, {"y": Y, "x": X}, ("y", "x"), "b")
    packing = {"dtype": "int16", "scale_factor": 0.25, "add_offset": 5, "_FillValue": -999}
    unnamed = plain.rename(x="a", y="c").T
    unnamed.a.attrs["axis"] = "X"
    for array in (
        plain,
        plain.T,
        plain[::-1, ::-1].rename("elevation").rename(x="easting", y="northing").T,
        plain.expand_dims(time=[0.0]),
        plain.swap_dims(x="i", y="j").T,
        unnamed,
        plain.rename(x="xFRF", y="yFRF").T,
    ):
        array.to_netcdf("b.nc", format=kind, encoding={array.name: packing})
        expect_bed("file='b.nc'")

    plain.where(plain.x != X[2]).to_netcdf("b.nc", format=kind, encoding={"b": packing})
    expect_refused("file='b.nc'", "no data at x = 500150")
    expect_bed("file='b.nc', fill=3, scale=-1", np.where(X[1:7] == X[2], 3, -INSIDE))
    plain.expand_dims(time=[0.0, 1.0]).to_netcdf("b.nc", format=kind)
    expect_refused("file='b.nc'", "time = 2")
    plain.assign_coords(x=X + 5000).to_netcdf("b.nc", format=kind)
    expect_refused("file='b.nc'", "does not cover")
    cut_short("b.nc", 8)
    expect_refused("file='b.nc'", "truncated" if kind == "NETCDF4" else "cut short")

    hours = xarray.Variable("time", [5.0, 7.0], {"units": "hours since 2024-05-01 00:00"})
    xarray.DataArray([[10.0], [30.0]], {"time": hours}, ("time", "station"), "level").to_netcdf(
        "t.nc", format=kind
    )
    series = "define.tide={file='t.nc', origin=2024-05-01T06:30:00}"
    sharpwave(
        "run", "p.toml", "--out", "o", "--overwrite", "--set", series, "--set", "initial.h=tide"
    )
    assert np.all(xarray.load_dataset("o/frame_0000.h5").h == 25)


def check_a_file_the_size_of_gebco():
    with netCDF4.Dataset("globe.nc", "w") as file:
        for name, count, units in (("lat", 43200, "degrees_north"), ("lon", 86400, "degrees_east")):
            file.createDimension(name, count)
            file.createVariable(name, "f8", name).units = units
            file[name][:] = (np.arange(count) + 0.5 - count / 2) / 240
        heights = file.createVariable("elevation", "i2", ("lat", "lon"), chunksizes=(240, 240))
        heights[32390:32410, 45590:45610] = np.tile(np.arange(20), (20, 1))  # around 10° E, 45° N
    bed = bed_from(
        "file='globe.nc', origin=[10, 45]",
        "grid={lower=[-300, -200], upper=[300, 200], cells=[6, 4]}",
    )
    # A degree of longitude has 78,847 m there.
    assert np.allclose(bed, 9.5 + np.arange(-250, 300, 100) / 78847 * 240, rtol=0, atol=1e-4)
    assert resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss < 2e6  # kB, with the compiler's


def write_geotiff(values, transform, options=(), nodata=None, system=32610):
    image = gdal.GetDriverByName("GTiff").Create("b.tif", 9, 7, 1, gdal.GDT_Int16, list(options))
    image.SetGeoTransform(transform)
    reference = osr.SpatialReference()
    reference.ImportFromEPSG(system)
    image.SetSpatialRef(reference)
    band = image.GetRasterBand(1)
    band.SetScale(0.25)
    if nodata is not None:
        band.SetNoDataValue(nodata)
    band.WriteRaster(0, 0, 9, 7, (4 * values).astype("int16").tobytes())


def check_geotiff():
    north_up = (499900, 100, 0, 4100600, 0, -100)
    write_geotiff(BED, (499900, 100, 0, 4099900, 0, 100))
    expect_bed("file='b.tif'")
    write_geotiff(BED[::-1], north_up, ("TILED=YES", "COMPRESS=DEFLATE", "BIGTIFF=YES"))
    expect_bed("file='b.tif'")
    write_geotiff(BED[::-1], north_up, nodata=4 * INSIDE[0, 0])
    expect_refused("file='b.tif'", "no data at x = 500050, y = 4100050 (row 6, column 2)")
    write_geotiff(BED, (499900, 100, 5, 4100600, 5, -100))
    expect_refused("file='b.tif'", "turned")
    write_geotiff(BED, (10, 0.1, 0, 45, 0, -0.1), system=4326)
    expect_refused("file='b.tif'", "are degrees")
    expect_refused("file='b.tif'", "needs GDAL", {**os.environ, "SHARPWAVE_GDAL": "absent.so"})


def check_bare_arrays():
    bounds = "lower=[499900, 4099900], upper=[500800, 4100600]"
    for array in (BED.astype(">f4"), np.asfortranarray(BED)):
        np.save("b.npy", array)
        expect_bed(f"file='b.npy', {bounds}")
    np.save("b.npy", (4 * INSIDE).T.astype("int16"))
    expect_refused("file='b.npy'", "not the grid's (4, 6)")
    expect_bed("file='b.npy', x=1, scale='1/4'")
    cut_short("b.npy", 2)
    expect_refused("file='b.npy'", "its shape needs 48")
    with h5py.File("b.mat", "w", userblock_size=512) as file:  # as MATLAB writes them
        file["Z"], file["x"], file["y"] = BED.T, X[:, None], Y[:, None]
    expect_bed("file='b.mat'")


def check_output():
    np.save("b.npy", INSIDE)
    bed_from("file='b.npy'", "initial.hu=1")
    frame = xarray.load_dataset("o/frame_0002.h5")
    assert frame.h.dims == ("y", "x") and frame.time == 1 and np.array_equal(frame.x, X[1:7])
    assert xarray.load_dataset("o/frame_0002.h5", group="state").hu.dims == ("y", "x")
    sharpwave("export", "o", "--format", "netcdf", "--out", "all.nc")
    run = xarray.load_dataset("all.nc", decode_times=False)
    assert list(run.time) == [0, 0.5, 1] and np.array_equal(run.b, INSIDE)
    assert np.array_equal(run.hu_mean[2], frame.hu_mean) and run.hu_mean[1].isnull().all()
    run.to_netcdf("mine.nc")
    sharpwave("export", "o", "--format", "netcdf", "--out", "mine.nc", "--overwrite", code=2)
    image = gdal.Open("NETCDF:all.nc:h")
    assert image.GetGeoTransform() == (500000, 100, 0, 4100400, 0, -100) and image.RasterCount == 3
    assert image.GetRasterBand(3).ReadRaster() == frame.h.values[::-1].tobytes()
    sharpwave(
        "export",
        str(Path(__file__).parents[1] / "format_v1"),
        "--format",
        "netcdf",
        "--out",
        "old.nc",
    )
    assert xarray.load_dataset("old.nc").surface.shape == (2, 5, 8)


gdal.UseExceptions()
with tempfile.TemporaryDirectory() as scratch:
    os.chdir(scratch)
    Path("p.toml").write_text(PROBLEM)
    check_a_file_the_size_of_gebco()
    for kind in ("NETCDF4", "NETCDF3_CLASSIC"):
        check_netcdf(kind)
    expect_refused("file='t.nc'", "needs netCDF-C", {**os.environ, "SHARPWAVE_NETCDF": "absent.so"})
    check_geotiff()
    check_bare_arrays()
    check_output()
