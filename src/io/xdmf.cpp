#include "io/xdmf.hpp"

#include <fmt/format.h>

#include "io/frame.hpp"
#include "io/run_folder.hpp"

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

/// Always a 3D mesh: readers disagree on where a 2D mesh lies, and know no 1D mesh. It is given by
/// its edges, since ParaView reads an origin and a spacing as (z, y, x), and VisIt as (x, y, z).
std::string mesh(const Grid& grid) {
  std::string text =
      fmt::format(R"(      <Topology TopologyType="3DRectMesh" Dimensions="{} {} {}"/>
      <Geometry GeometryType="VXVYVZ">
)",
                  grid.cells[2] + 1, grid.cells[1] + 1, grid.cells[0] + 1);
  for (int axis = 0; axis < 3; ++axis) {
    text += fmt::format(
        R"(        <DataItem Dimensions="{}" NumberType="Float" Precision="8" Format="HDF">{}:/{}</DataItem>
)",
        grid.cells[axis] + 1, file_names::material, edges_dataset(axis));
  }
  return text + "      </Geometry>\n";
}

std::string attribute(const Grid& grid, const std::string& file, const std::string& dataset) {
  return fmt::format(R"(      <Attribute Name="{}" AttributeType="Scalar" Center="Cell">
        <DataItem Dimensions="{} {} {}" NumberType="Float" Precision="8" Format="HDF">{}:/{}</DataItem>
      </Attribute>
)",
                     escaped(label_of(dataset)), grid.cells[2], grid.cells[1], grid.cells[0], file,
                     escaped(dataset));
}

}  // namespace

std::string xdmf_index(const Problem& problem, const std::vector<IndexedFrame>& frames) {
  std::string text = xdmf_start;
  for (const IndexedFrame& frame : frames) {
    text += fmt::format("    <Grid Name=\"{}\" GridType=\"Uniform\">\n      <Time Value=\"{}\"/>\n",
                        frame.file, frame.time);
    text += mesh(problem.grid);
    for (const std::string& dataset : frame.datasets)
      text += attribute(problem.grid, frame.file, dataset);
    for (const std::string& name : problem.material_names) {
      if (index_of(frame.datasets, "material/" + name) < 0)  // else it moves
        text += attribute(problem.grid, file_names::material, "material/" + name);
    }
    text += "    </Grid>\n";
  }
  return text + "  </Grid>\n</Domain>\n</Xdmf>\n";
}

}  // namespace sharpwave
