// Copies out one person as they are at both moments, so that the host need not search for their row.

layout(location = 0) uniform int wanted;
layout(location = 1) uniform uint rows;

// As in draw/person_finder.cpp, which clears it.
layout(std430, binding = 2) writeonly buffer Found {
  uint is_found;
  Instance found_earlier, found_later;
};

void main() {
  uint row = own_row();
  if (row >= rows || earlier_ids[row] != wanted || later_ids[row] != wanted) return;
  is_found = 1u;
  found_earlier = earlier[row];
  found_later = later[row];
}
