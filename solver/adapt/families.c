#include "solver/adapt/families.h"

#include <string.h>

static void mark_siblings(const Mesh *mesh, uint8_t *marks)
{
    const size_t children = (size_t)1 << mesh->coarse->dim;
    Index family[MAX_CHILDREN]; /* in an isotropic mesh they follow one another */
    for (Index cell = 0; cell < mesh->cells; cell++)
        if (mesh_family(mesh, cell, all_axes(mesh->coarse->dim), family) &&
            memchr(marks + cell, MARK_REFINE, children))
            memset(marks + cell, MARK_REFINE, children);
}

void families_complete(const Mesh *mesh, uint8_t *marks)
{
    do
        mark_siblings(mesh, marks);
    while (mesh_mark_graded(mesh, marks, GRADING_SMOOTH));
}
