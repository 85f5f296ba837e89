// Culling is a counting sort of those in view, by level of detail, into one list. The counts are the
// arguments of the draws, so the host never learns them.

const uint levels = 4u, unseen = ~0u;

// Three meshes, then impostors. draw/crowd_drawer.cpp sets what does not change.
struct MeshDraw { uint indices, people, first_index, first_vertex, first_person; };
layout(std430, binding = 2) buffer Draws {
  MeshDraw meshes[levels - 1u];
  uint impostors, one, first_impostor, zero;
  uint counts[levels];
};

// By row: the rank within a level, times `levels`, plus that level.
layout(std430, binding = 3) buffer Tickets { uint tickets[]; };
