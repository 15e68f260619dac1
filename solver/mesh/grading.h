/* Splits leaves until the mesh can carry a continuous space. A vertex *hangs* if it is the centre
 * of another leaf's edge or face, and an edge is a *master* if its midpoint is a vertex.
 *
 * Balanced: leaves that touch, even at a corner, differ by at most one level. The result is the
 * coarsest such mesh.
 *
 * Stretched:
 *   1. no vertex lies at a quarter of an edge, so neighbours differ by at most one level along
 *      what they share; across it they may differ by any number;
 *   2. no end of a master edge hangs, so no constraint leads to another;
 *   3. no two faces overlap crosswise, each being the longer along one axis.
 *
 * Every balanced mesh keeps these three rules. */
#ifndef SOLVER_MESH_GRADING_H
#define SOLVER_MESH_GRADING_H

#include "solver/mesh/mesh.h"

/* Reads and replaces the mesh's leaves, in any order. The first child of a leaf that is split takes
 * its place, and the others go to the end. */
void grade_leaves(Mesh *mesh, Grading grading);

#endif
