#include "export/usd/skeletons.hpp"

#include "base/people.hpp"
#include "export/usd/primvars.hpp"

namespace throng::exports::usd {
namespace {

using Key = Tracks::Key;

/// Each joint's path from the root, with no two alike.
std::vector<std::string> joint_paths(const RiggedCharacter& character) {
  std::vector<std::string> paths;
  std::set<std::string> taken;
  for (const RiggedCharacter::Joint& joint : character.joints) {
    std::string name = identifier(joint.name);
    if (name.empty() || name.front() <= '9') name.insert(name.begin(), '_');
    while (!taken.insert(name).second) name += fmt::format("_{}", paths.size());
    paths.push_back(joint.parent < 0 ? name
                                     : paths[static_cast<std::size_t>(joint.parent)] + '/' + name);
  }
  return paths;
}

void put_translation_matrix(Text& out, glm::dvec3 move) {
  out.print("((1,0,0,0),(0,1,0,0),(0,0,1,0),({:.7g},{:.7g},{:.7g},1))", move.x, move.y, move.z);
}

}  // namespace

void put_rig(Text& out, const Space& space, const Cast& cast) {
  const RiggedCharacter& character = cast.character();
  const auto put_joints = [&] {
    put_list(out << "uniform token[] joints = ", joint_paths(character),
             [&](const std::string& path) { out << string_of(path); });
  };
  out << "class \"Rig\" {\ndef \"skeleton\" {\n";
  put_joints();
  put_list(out << "\nuniform matrix4d[] bindTransforms = ", character.joints,
           [&](const RiggedCharacter::Joint& joint) {
             put_translation_matrix(out, space.length(figure::to_vector(joint.point)));
           });
  put_list(out << "\nuniform matrix4d[] restTransforms = ", cast.rest(),
           [&](const figure::Rigid& joint) { put_translation_matrix(out, joint.move); });
  out << "\n}\ndef \"motion\" {\n";
  put_joints();
  put_list(out << "\nhalf3[] scales = ", character.joints, [&](const auto&) { out << "(1,1,1)"; });
  out << "\n}\ndef \"skin\" {\n";
  put_shape(out, cast.mesh({}), space);
  put_translation_matrix(out << "matrix4d primvars:skel:geomBindTransform = ", {0, 0, 0});
  const auto put_fours = [&](std::string_view declaration, auto member) {
    put_list(out << declaration, character.vertices, [&](const RiggedCharacter::Vertex& vertex) {
      for (std::size_t k = 0; k < 4; ++k)
        (out << (k > 0 ? "," : "")).number((vertex.*member)[k], 5);
    });
    out << " (\nelementSize = 4\ninterpolation = \"vertex\"\n)";
  };
  put_fours("\nint[] primvars:skel:jointIndices = ", &RiggedCharacter::Vertex::joints);
  put_fours("\nfloat[] primvars:skel:jointWeights = ", &RiggedCharacter::Vertex::weights);
  out << "\n}\n}\n";
}

void put_skeletons(Text& out, const SceneInfo& scene, const Space& space, const Cast& cast,
                   const Tracks& tracks, Library& library) {
  out << "def Xform \"Crowd\" {\n";
  const std::vector<AttributeColumn> primvars = primvars_of(scene);
  for (const std::int32_t id : tracks.ids()) {
    const auto put_samples = [&](std::string_view declaration, bool with_poses,
                                 const std::function<void(const Key&)>& put_value) {
      out << declaration << ".timeSamples = {\n";
      std::optional<Key> before;
      const auto put_key = [&](double time, const Key& key) {
        out.number(time, 3) << ": ";
        put_value(key);
        out << ",\n";
      };
      tracks.read(id, with_poses, [&](const std::vector<Key>& keys) {
        for (const Key& key : keys) {
          // Someone who left a region waits for the moment of their return.
          if (before && key.frame > before->frame + 1)
            put_key(static_cast<double>(key.frame) - instant, *before);
          put_key(static_cast<double>(key.frame), key);
          before = key;
        }
      });
      out << "}\n";
    };
    const std::string path = fmt::format("/Shot/Crowd/person_{}", id);
    out.print("def SkelRoot \"person_{0}\" {{\ncustom uniform int64 throng:id = {0}\n", id);
    out.print("custom uniform string throng:crowd = {}\n",
              string_of(scene.crowds[crowd_of(scene, id)].name));
    const glm::dvec3 reach = glm::abs(space.length(glm::dvec3(2.0 * cast.stature())));
    put_extent(out << "float3[] extent = ", -reach, reach, space);
    put_presence(out << "\n", tracks.of(id).shown, cast.size_of(id));
    put_samples("double3 xformOp:translate", false,
                [&](const Key& key) { put(out, key.place, space.decimals()); });
    put_samples("quatf xformOp:orient", false, [&](const Key& key) { put(out, key.turn); });
    for (std::size_t k = 0; k < primvars.size(); ++k) {
      const std::string declaration = declaration_of(primvars[k], false);
      out << declaration << primvar_metadata("constant", primvars[k].unit) << "\n";
      put_samples(declaration, false,
                  [&](const Key& key) { primvars[k].put(out, key.attributes[k]); });
    }
    out.print(
        R"(uniform token[] xformOpOrder = ["xformOp:translate", "xformOp:orient", "xformOp:scale"]
def Mesh "skin" (
prepend apiSchemas = ["SkelBindingAPI", "MaterialBindingAPI"]
prepend references = [</Rig/skin>, <{0}>]
) {{
rel skel:skeleton = <{1}/skeleton>
{2}}}
def Skeleton "skeleton" (
prepend apiSchemas = ["SkelBindingAPI"]
prepend references = </Rig/skeleton>
) {{
rel skel:animationSource = <{1}/skeleton/motion>
def SkelAnimation "motion" (prepend references = </Rig/motion>) {{
)",
        library.look_of(id), path, paint);
    put_samples("quatf[] rotations", true, [&](const Key& key) {
      put_list(out, key.pose, [&](const figure::Rigid& joint) { put(out, joint.turn, 4); });
    });
    put_samples("float3[] translations", true, [&](const Key& key) {
      put_list(out, key.pose,
               [&](const figure::Rigid& joint) { put(out, joint.move, space.decimals()); });
    });
    out << "}\n}\n}\n";
  }
  out << "}\n";
}

}  // namespace throng::exports::usd
