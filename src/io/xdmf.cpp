#include "io/xdmf.hpp"

#include <fmt/format.h>

namespace sharpwave {
namespace {

std::string escaped(const std::string& text) {
  std::string result;
  for (const char c : text) {
    const bool is_markup = c == '<' || c == '>' || c == '&' || c == '"';
    result += is_markup ? fmt::format("&#{};", static_cast<int>(c)) : std::string(1, c);
  }
  return result;
}

/// Always a 3D mesh, one cell thick along the axes that the grid lacks: readers disagree on where
/// a 2D mesh lies, and know no 1D mesh.
std::string mesh(const Grid& grid) {
  Point origin{};
  Point spacing{};
  for (int axis = 0; axis < 3; ++axis) {
    spacing[axis] = grid.spacing(axis < grid.dimension ? axis : 0);
    origin[axis] = axis < grid.dimension ? grid.lower[axis] : -0.5 * spacing[axis];
  }
  const auto triple = [](const Point& p) {
    return fmt::format(
        R"(<DataItem Dimensions="3" NumberType="Float" Precision="8" Format="XML">{} {} {}</DataItem>)",
        p[2], p[1], p[0]);
  };
  return fmt::format(R"(      <Topology TopologyType="3DCoRectMesh" Dimensions="{} {} {}"/>
      <Geometry GeometryType="ORIGIN_DXDYDZ">
        {}
        {}
      </Geometry>
)",
                     grid.cells[2] + 1, grid.cells[1] + 1, grid.cells[0] + 1, triple(origin),
                     triple(spacing));
}

/// "h" for state/h, but "h_rms" for rms/h.
std::string label(const std::string& dataset) {
  const std::string group = dataset.substr(0, dataset.find('/'));
  return dataset.substr(group.size() + 1) + (group == "mean" || group == "rms" ? "_" + group : "");
}

std::string attribute(const Grid& grid, const std::string& file, const std::string& dataset) {
  return fmt::format(R"(      <Attribute Name="{}" AttributeType="Scalar" Center="Cell">
        <DataItem Dimensions="{} {} {}" NumberType="Float" Precision="8" Format="HDF">{}:/{}</DataItem>
      </Attribute>
)",
                     escaped(label(dataset)), grid.cells[2], grid.cells[1], grid.cells[0], file,
                     escaped(dataset));
}

}  // namespace

std::string xdmf_index(const Problem& problem, const std::vector<IndexedFrame>& frames,
                       const std::string& material_file) {
  std::string text = R"(<?xml version="1.0" encoding="UTF-8"?>
<Xdmf Version="2.0">
<Domain>
  <Grid Name="frames" GridType="Collection" CollectionType="Temporal">
)";
  for (const IndexedFrame& frame : frames) {
    text += fmt::format("    <Grid Name=\"{}\" GridType=\"Uniform\">\n      <Time Value=\"{}\"/>\n",
                        frame.file, frame.time);
    text += mesh(problem.grid);
    for (const std::string& dataset : frame.datasets)
      text += attribute(problem.grid, frame.file, dataset);
    for (const std::string& name : problem.material_names) {
      if (index_of(frame.datasets, "material/" + name) < 0)  // else it moves
        text += attribute(problem.grid, material_file, "material/" + name);
    }
    text += "    </Grid>\n";
  }
  return text + "  </Grid>\n</Domain>\n</Xdmf>\n";
}

}  // namespace sharpwave
