#pragma once

// Small files of each kind that `[world]` reads.

#include <fmt/format.h>

#include <algorithm>

#include "tests/scene/support.hpp"
#include "world/region.hpp"

namespace throng::scene::test {

/// Reads `bytes` as the file `name` of a scene. `keys` follow it in `[world]`.
inline Spec import(const std::string& name, const std::string& bytes,
                   const std::string& keys = "") {
  const Folder folder;
  folder.write(name, bytes);
  return folder.read(header + "[world]\nfile = '" + name + "'\n" + keys);
}

inline std::string import_error(const std::string& name, const std::string& bytes,
                                const std::string& keys = "") {
  return error_from([&] { import(name, bytes, keys); });
}

inline bool is_walkable(const Spec& spec, double x, double y) {
  return world::Region(spec.walkable.polygons).contains(world::Point{x, y} - spec.origin);
}

/// Each word goes on a line of its own.
inline std::string dxf(const std::string& entities, const std::string& blocks = "", int unit = 6) {
  std::string text = fmt::format(
      "0 SECTION 2 HEADER 9 $INSUNITS 70 {} 0 ENDSEC 0 SECTION 2 BLOCKS {}0 ENDSEC "
      "0 SECTION 2 ENTITIES {}0 ENDSEC 0 EOF ",
      unit, blocks, entities);
  std::ranges::replace(text, ' ', '\n');
  return text;
}

inline std::string dxf_box(const std::string& layer, double width, double height) {
  return fmt::format("0 LWPOLYLINE 8 {0} 70 129 10 0 20 0 10 {1} 20 0 10 {1} 20 {2} 10 0 20 {2} ",
                     layer, width, height);
}

inline std::string svg_of(const std::string& elements) {
  return "<svg xmlns='http://www.w3.org/2000/svg'>\n"
         "<rect id='floor' width='20' height='10'/>\n<g id='walls'>" +
         elements + "</g></svg>";
}

/// 0.0004 degrees by 0.0002, in Berlin.
inline std::string geojson_house(double longitude, const std::string& properties) {
  return fmt::format(
      R"({{"type": "Feature", "properties": {{{2}}}, "geometry": {{"type": "Polygon", "coordinates":
 [[[{0}, 52.5], [{1}, 52.5], [{1}, 52.5002], [{0}, 52.5002], [{0}, 52.5]]]}}}})",
      longitude, longitude + 0.0004, properties);
}

inline std::string geojson_of(const std::string& features) {
  return R"({"type": "FeatureCollection", "features": [)" + features + "]}";
}

/// A building round a yard, as a relation whose outline is two ways, and a road.
inline const std::string osm_yard = R"(<osm version="0.6">
<node id="1" lon="0" lat="0"/><node id="2" lon="0.0003" lat="0"/>
<node id="3" lon="0.0003" lat="0.0003"/><node id="4" lon="0" lat="0.0003"/>
<node id="5" lon="0.0001" lat="0.0001"/><node id="6" lon="0.0002" lat="0.0001"/>
<node id="7" lon="0.0002" lat="0.0002"/><node id="8" lon="0.0001" lat="0.0002"/>
<node id="9" lon="0.02" lat="0.02"/>
<way id="1"><nd ref="1"/><nd ref="2"/><nd ref="3"/></way>
<way id="2"><nd ref="1"/><nd ref="4"/><nd ref="3"/></way>
<way id="3"><nd ref="5"/><nd ref="6"/><nd ref="7"/><nd ref="8"/><nd ref="5"/></way>
<way id="4"><nd ref="3"/><nd ref="9"/><tag k="highway" v="primary"/></way>
<relation id="1"><member type="way" ref="1" role="outer"/><member type="way" ref="2" role="outer"/>
<member type="way" ref="3" role="inner"/><tag k="type" v="multipolygon"/>
<tag k="building" v="yes"/><tag k="building:levels" v="5"/></relation>
</osm>)";

/// A surface that faces up, from x0 at height z0 to x1 at z1, and from y = 0 to 6. Y is up.
inline std::string obj_slab(double x0, double z0, double x1, double z1) {
  return fmt::format("v {0} {1} 0\nv {2} {3} 0\nv {2} {3} -6\nv {0} {1} -6\nf -4 -3 -2 -1\n", x0,
                     z0, x1, z1);
}

/// A level square of side 1, that its nodes make 10 by 6 m and lift by 2.
inline const std::string gltf_floor = R"({"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}],
"nodes": [{"translation": [0, 2, 0], "children": [1]}, {"mesh": 0, "scale": [10, 1, 6]}],
"meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "mode": 6}]}],
"accessors": [{"bufferView": 0, "componentType": 5126, "count": 4, "type": "VEC3"}],
"bufferViews": [{"buffer": 0, "byteLength": 48}],
"buffers": [{"byteLength": 48, "uri": "data:application/octet-stream;base64,)"
                                      "AAAAAAAAAAAAAAAAAAAAAAAAAAAAAIA/AACAPwAAAAAAAIA/"
                                      R"(AACAPwAAAAAAAAAA"}]})";

/// A level half and a ramp, each 10 by 6 m, with a wall along 4 m of the line between them.
inline const std::string nav_mesh = R"(7
0 0  10 0  20 0  20 6  10 6  0 6  10 4
1
6 4 0 1
1
1 6 0 -1
floors
2
5 3  4 0 1 4 5  0 0 0  1 0  1 0
15 3  4 1 4 3 2  0.2 0 -2  1 0  1 0
)";

inline const std::string grid_map = "type octile\nheight 3\nwidth 4\nmap\n@...\n..T.\n....\n";

}  // namespace throng::scene::test
