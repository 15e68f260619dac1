/* The Lagrange element Q_k on [0,1]^dim, with Gauss-Lobatto nodes, the first axis fastest. */
#ifndef SOLVER_FEM_ELEMENT_H
#define SOLVER_FEM_ELEMENT_H

#include "lib/base/dense.h"
#include "solver/fem/rule.h"
#include "solver/mesh/numbering.h"

enum { MAX_SIDE = MAX_SPACE_DEGREE + 1, MAX_NODES = MAX_SIDE * MAX_SIDE * MAX_SIDE };

/* The lines of nodes that one bit of a Hanging stands for. */
typedef struct {
    uint8_t axis, stride, count;
    int16_t first[(MAX_SIDE - 2) * (MAX_SIDE - 2)]; /* [line]: the node that it starts at */
} Lines;

typedef struct {
    int dim, degree, side, size; /* side = degree + 1, size = side^dim */
    const double *at;            /* [side] */
    double scale[MAX_SIDE];
    double slope[MAX_SIDE * MAX_SIDE];     /* [node][function] */
    double halves[2][MAX_SIDE * MAX_SIDE]; /* [half][its node][function of the whole] */
    Hanging *causes; /* [child][node]: the lines whose doubling makes the node hang */
    Lines lines[3 * HANGING_LINES];
    Hanging has_lines; /* the bits that stand for any */
} Element;

Element *element_create(int dim, int degree);
void element_destroy(Element **element);

/* A node's place along an axis. */
static inline int element_digit(const Element *element, int node, int axis)
{
    for (int a = 0; a < axis; a++)
        node /= element->side;
    return node % element->side;
}

/* Whether a cell lists another node in the place of its own. */
static inline bool element_hangs(const Element *element, Hanging hanging, int node)
{
    const int child = (int)(hanging & all_axes(HANGING_CHILD_BITS));
    return hanging & element->causes[child * element->size + node];
}

/* The axes along which the lines through a node are doubled. */
unsigned element_doubled_axes(const Element *element, Hanging hanging, int node);

/* The derivatives of one order of the 1D functions. table: [point][function]. */
void element_table(const Element *element, int order, int count, const double *at, double *table);
/* All functions at one point. values: [size]. */
void element_values(const Element *element, const double at[3], double *values);

/* Takes nodal values on a cell to those on a box inside it or, transposed, a load vector on the box
 * to those on the cell. In place; values: [count][size]. */
void element_restrict(const Element *element, const double low[3], const double size[3],
                      bool transposed, int count, double *values);

/* Applies C, which takes values at the nodes that a cell lists to those at its own, or C'. In
 * place; values: [size]. */
void element_resolve(const Element *element, Hanging hanging, bool transposed, double *values);
/* The same for a cell in each lane. values: [count][size][lane]. */
void element_resolve_lanes(const Element *element, const Hanging hanging[LANES], bool transposed,
                           int count, double *values);
/* Turns a cell's matrix into C' A C, which acts on the nodes that the cell lists. */
void element_constrain(const Element *element, Hanging hanging, double *matrix);

#endif
