#include "solver/adapt/threshold.h"

#include "lib/base/memory.h"

#include <assert.h>
#include <float.h>
#include <math.h>
#include <string.h>

/* Moving the cut by this share of its value is worth a gap that is e times as wide. */
static const double REACH = 0.01;
/* Only priorities down to this share of the cut's starting point are searched. A gap further down
 * scores below log(WINDOW) / REACH = -36, which a gap as narrow as round-off already matches. */
static const double WINDOW = 0.7;
/* They are sorted in bands that end at this share of their start. One is nearly always enough. */
static const double BAND = 0.88;
/* Priorities below this share of the largest are round-off, and are never marked. */
static const double NOISE = 1e-10;
/* Keeps a target off the values that a symmetric problem hits exactly, such as half of a sum. */
static const double SLACK = 1 - 3e-7;

static int by_falling_priority(const void *left, const void *right)
{
    const double a = ((const Candidate *)left)->priority, b = ((const Candidate *)right)->priority;
    return (a < b) - (a > b);
}

/* The candidates in a range of priorities, by falling priority. */
typedef struct {
    Candidate *sorted;
    Index count;
    double above, below; /* the nearest priorities outside it; infinite and 0 for none */
} Band;

static Band sort_band(Candidates candidates, double low, double high)
{
    Index room = 64;
    Band band = {RESIZE(Candidate, NULL, room), 0, INFINITY, 0};
    for (Index group = 0, count; group < candidates.groups; group++) {
        const Candidate *list = candidates.list(candidates.context, group, &count);
        for (Index i = 0; i < count; i++) {
            const double priority = list[i].priority, lower = priority < low ? priority : 0,
                         higher = priority > high ? priority : INFINITY;
            band.below = lower > band.below ? lower : band.below;
            band.above = higher < band.above ? higher : band.above;
            band.sorted[band.count] = list[i];
            band.count += (priority >= low) & (priority <= high);
            if (band.count == room)
                band.sorted = RESIZE(Candidate, band.sorted, room *= 2);
        }
    }
    qsort(band.sorted, (size_t)band.count, sizeof *band.sorted, by_falling_priority);
    return band;
}

/* The best cut below `start`. The priorities that follow it begin at one place in a band, which is
 * freed, and count down to the first below `low`. */
static double cut_in_gap(Candidates candidates, double start, Band band, Index next, double low)
{
    double best = -INFINITY, cut = 0;
    for (double upper = start; upper > 0; next++) {
        const double distance = log(start / upper) / REACH;
        if (-distance < best)
            break;
        if (next == band.count && band.below >= low && band.below > 0) {
            free(band.sorted);
            band = sort_band(candidates, fmax(low, BAND * band.below), band.below);
            next = 0;
        }
        const double lower = next < band.count ? band.sorted[next].priority : band.below,
                     score = log(1 - lower / upper) - distance;
        if (score > best) {
            best = score;
            cut = (upper + fmax(lower, upper * (1 - REACH))) / 2;
        }
        upper = next < band.count ? lower : 0;
    }
    free(band.sorted);
    return cut;
}

/* A priority's bin is its exponent and the first bits of its mantissa. The bins span more than
 * NOISE does. */
enum { BIN_BITS = 5, BINS = 64 << BIN_BITS, BIN_SHIFT = DBL_MANT_DIG - 1 - BIN_BITS };

static int64_t bin_of(double priority)
{
    int64_t bits;
    memcpy(&bits, &priority, sizeof bits);
    return bits >> BIN_SHIFT;
}

static double start_of_bin(int64_t bin)
{
    const int64_t bits = bin << BIN_SHIFT;
    double priority;
    memcpy(&priority, &bits, sizeof priority);
    return priority;
}

typedef struct {
    double total, weight, largest; /* of the shares, of share / priority, and of the priorities */
    double shares[BINS];           /* of the bins up to the largest's, in a ring */
} Histogram;

static void count_in(Histogram *histogram, Candidate candidate)
{
    histogram->total += candidate.share;
    if (!(candidate.priority > 0))
        return;
    histogram->weight += candidate.share / candidate.priority;
    const int64_t bin = bin_of(candidate.priority), top = bin_of(histogram->largest);
    for (int64_t fresh = bin; fresh > top && fresh > bin - BINS; fresh--)
        histogram->shares[fresh % BINS] = 0;
    if (bin > top - BINS)
        histogram->shares[bin % BINS] += candidate.share;
    if (candidate.priority > histogram->largest)
        histogram->largest = candidate.priority;
}

double threshold_of_bulk(Candidates candidates, double fraction)
{
    assert(fraction > 0 && fraction <= 1);
    Histogram histogram = {0};
    for (Index group = 0, count; group < candidates.groups; group++) {
        const Candidate *list = candidates.list(candidates.context, group, &count);
        for (Index i = 0; i < count; i++)
            count_in(&histogram, list[i]);
    }
    if (histogram.weight == 0)
        return INFINITY;
    /* Candidates of priority below c carry less than c * weight, so the bulk is complete above
     * c = (1 - fraction) total / weight. */
    const double low = fmax(NOISE * histogram.largest,
                            WINDOW * (1 - fraction) * histogram.total / histogram.weight),
                 bulk = SLACK * fraction * histogram.total;
    int64_t bin = bin_of(histogram.largest);
    double sum = 0;
    for (; bin > bin_of(low) && sum + histogram.shares[bin % BINS] < bulk; bin--)
        sum += histogram.shares[bin % BINS];
    const Band band = sort_band(candidates, fmax(low, BAND * start_of_bin(bin)),
                                nextafter(start_of_bin(bin + 1), 0));
    Index needed = 0;
    for (; needed < band.count && sum < bulk; needed++)
        sum += band.sorted[needed].share;
    return cut_in_gap(candidates, needed ? band.sorted[needed - 1].priority : band.above, band,
                      needed, low);
}

double threshold_near(Candidates candidates, double target)
{
    target *= SLACK;
    return cut_in_gap(candidates, target, sort_band(candidates, BAND * target, target), 0,
                      WINDOW * target);
}

static const Candidate *list_array(void *context, Index group, Index *count)
{
    const CandidateArray *array = context;
    (void)group;
    *count = array->count;
    return array->candidates;
}

Candidates candidates_in(CandidateArray *array)
{
    return (Candidates){1, list_array, array};
}

double threshold_of_number(CandidateArray *array, double fraction)
{
    double eligible = 0;
    for (Index i = 0; i < array->count; i++)
        eligible += array->candidates[i].share = array->candidates[i].priority > 0;
    const double wanted = fmax(1, floor(fraction * (double)array->count / SLACK));
    return threshold_of_bulk(candidates_in(array), wanted / fmax(wanted, eligible));
}
