/* The sweeps down the columns of [a b] (see lagging_qr).
 *
 * Vectors start at multiples of WIDTH rows in every step, so a load finds the whole of an earlier
 * store. The one that holds row k, the head, is updated at once: it yields row k of R. So the
 * updates that are due before step k start at the first vector boundary at or below row k. */

/* The due reflector of age 0 or 1. Where there is none its weights are zero, and any column
 * serves. */
SPECIALIZED const double *due_reflector(const lagging_qr *qr, ptrdiff_t k, ptrdiff_t age)
{
    return entry(qr->a, 0, larger(k % 2 == 0 ? k - 1 - age : k - 1, 0));
}

SPECIALIZED bool is_updating_step(ptrdiff_t k)
{
    return k % 2 == 0 && k > 0;
}

SPECIALIZED ptrdiff_t vector_start(ptrdiff_t row)
{
    return row & -(ptrdiff_t)WIDTH;
}

/* Something of each due reflector: its entries, or a column's weights. */
typedef struct {
    vec newer;
    vec older;
} due_pair;

SPECIALIZED vec apply_due(vec x, due_pair entries, due_pair weights)
{
    return vec_sub_product(vec_sub_product(x, entries.older, weights.older), entries.newer,
                           weights.newer);
}

SPECIALIZED due_pair weights_of(const lagging_qr *qr, ptrdiff_t j)
{
    return (due_pair){vec_splat(qr->weights[j]), vec_splat(qr->older_weights[j])};
}

SPECIALIZED due_pair due_entries(const double *newer, const double *older, ptrdiff_t row,
                                 ptrdiff_t lanes)
{
    return (due_pair){vec_load_first(newer + row, lanes), vec_load_first(older + row, lanes)};
}

SPECIALIZED due_pair due_head(const lagging_qr *qr, ptrdiff_t k, ptrdiff_t lanes)
{
    return k > 0 && k == vector_start(k)
               ? due_entries(due_reflector(qr, k, 0), due_reflector(qr, k, 1), k, lanes)
               : (due_pair){vec_zero(), vec_zero()};
}

/* to = from with what is due, while from takes what to held. Returns to's new lanes. */
SPECIALIZED vec exchange_lanes(double *to, double *from, due_pair entries, due_pair weights,
                               ptrdiff_t lanes)
{
    const vec displaced = vec_load_first(to, lanes);
    const vec updated = apply_due(vec_load_first(from, lanes), entries, weights);
    vec_store_first(from, displaced, lanes);
    vec_store_first(to, updated, lanes);
    return updated;
}

/* Brings column j up to date for step k and exchanges it with column to, from k's head down.
 * Returns the sum of its squares from row k + skipped on, skipped being 0 or 1. */
SPECIALIZED double exchange_updated(const lagging_qr *qr, ptrdiff_t k, double *to, ptrdiff_t j,
                                    ptrdiff_t skipped)
{
    const ptrdiff_t rows = qr->a.rows;
    double *const from = entry(qr->a, 0, j);
    const double *const newer = due_reflector(qr, k, 0);
    const double *const older = due_reflector(qr, k, 1);
    const due_pair w = weights_of(qr, j);
    ptrdiff_t i = vector_start(k);
    const ptrdiff_t head_lanes = smaller(WIDTH, rows - i);
    vec x = exchange_lanes(to + i, from + i, due_head(qr, k, head_lanes), w, head_lanes);
    x = vec_splice(vec_zero(), x, k + skipped - i);
    vec sum = vec_mul(x, x);
    for (i += WIDTH; i + WIDTH <= rows; i += WIDTH) {
        x = exchange_lanes(to + i, from + i, due_entries(newer, older, i, WIDTH), w, WIDTH);
        sum = vec_add_product(sum, x, x);
    }
    if (i < rows) {
        x = exchange_lanes(to + i, from + i, due_entries(newer, older, i, rows - i), w, rows - i);
        sum = vec_add_product(sum, x, x);
    }
    if (rows - k > RUN_ROWS)
        return sum_squares(to + k + skipped, rows - k - skipped);
    return vec_scalar(vec_sum(sum));
}

/* Column j of [a b]. */
SPECIALIZED double *column_at(const lagging_qr *qr, ptrdiff_t j)
{
    return j < qr->a.cols ? entry(qr->a, 0, j) : entry(qr->b, 0, j - qr->a.cols);
}

/* Swaps the norms of column pivot into place k; false if they are out of range. */
SPECIALIZED bool swap_norms(const lagging_qr *qr, ptrdiff_t k, ptrdiff_t pivot)
{
    if (qr->squares[pivot] <= SQUARES_LOW)
        return false;
    qr->squares[pivot] = qr->squares[k];
    qr->exact_squares[pivot] = qr->exact_squares[k];
    return true;
}

SPECIALIZED taken_pivot take_pivot(const lagging_qr *qr, ptrdiff_t k, ptrdiff_t pivot)
{
    if (pivot == NO_PIVOT || !swap_norms(qr, k, pivot))
        return (taken_pivot){NO_PIVOT, 0.0};
    double *const to = entry(qr->a, 0, k);
    swap(to, entry(qr->a, 0, pivot), vector_start(k));
    const double squares = exchange_updated(qr, k, to, pivot, 1);
    qr->weights[pivot] = qr->weights[k];
    qr->older_weights[pivot] = qr->older_weights[k];
    return (taken_pivot){pivot, squares};
}

/* Nothing lags yet, and the pivot's squares are exact: the leading entry's can be subtracted from
 * them, unless that would cancel. */
SPECIALIZED taken_pivot take_first_pivot(const lagging_qr *qr, ptrdiff_t pivot, double squares)
{
    if (!swap_norms(qr, 0, pivot))
        return (taken_pivot){NO_PIVOT, 0.0};
    const matrix a = qr->a;
    const double leading = *entry(a, 0, pivot) * *entry(a, 0, pivot);
    if (pivot > 0)
        swap(a.data, entry(a, 0, pivot), a.rows);
    return (taken_pivot){pivot, 2.0 * leading < squares ? squares - leading
                                                        : sum_squares(a.data + 1, a.rows - 1)};
}

static taken_pivot start_sweeps(const lagging_qr *qr, const double *squares)
{
    const ptrdiff_t all = qr->a.cols + qr->b.cols;
    vec largest = vec_zero();
    for (ptrdiff_t j = 0; j < all; j += WIDTH) {
        const ptrdiff_t lanes = smaller(WIDTH, all - j);
        const ptrdiff_t in_a = smaller(WIDTH, qr->a.cols - j);
        const vec initial = in_a > 0 ? vec_load_first(squares + j, in_a) : vec_zero();
        largest = vec_max(largest, initial);
        vec_store_first(qr->squares + j, initial, lanes);
        vec_store_first(qr->exact_squares + j, initial, lanes);
        vec_store_first(qr->older_weights + j, vec_zero(), lanes);
        if (j + 1 < all)
            vec_store_first(qr->weights + j + 1, vec_zero(), smaller(WIDTH, all - j - 1));
    }
    const ptrdiff_t pivot = find(squares, qr->a.cols, vec_largest(largest));
    return take_first_pivot(qr, pivot, squares[pivot]);
}

static void catch_up(const lagging_qr *qr, ptrdiff_t k, ptrdiff_t first)
{
    const ptrdiff_t top = round_up(k, WIDTH);
    if (k == 0 || top >= qr->reach)
        return;
    const lagging_qr s = *qr;
    const double *const newer = due_reflector(qr, k, 0);
    const double *const older = due_reflector(qr, k, 1);
    for (ptrdiff_t j = first; j < s.a.cols + s.b.cols; j++) {
        if (s.weights[j] == 0.0 && s.older_weights[j] == 0.0)
            continue;
        double *const x = column_at(&s, j);
        const due_pair weights = weights_of(&s, j);
        ptrdiff_t i = top;
        for (; i + WIDTH <= s.reach; i += WIDTH)
            vec_store(x + i,
                      apply_due(vec_load(x + i), due_entries(newer, older, i, WIDTH), weights));
        const ptrdiff_t lanes = s.reach - i;
        if (lanes > 0)
            vec_store_first(x + i,
                            apply_due(vec_load_first(x + i, lanes),
                                      due_entries(newer, older, i, lanes), weights),
                            lanes);
    }
}

typedef struct {
    lagging_qr qr;
    const double *newer; /* the due reflectors */
    const double *older;
    const double *v; /* this step's */
    ptrdiff_t top;   /* the head's first row */
    ptrdiff_t head_lanes;
    ptrdiff_t diagonal_lane;
    due_pair due_head;
    vec v_head;
    vec tau;
    vec overlap; /* v'newer, below the head */
    vec largest; /* of the downdated squares so far */
    vec excess;  /* positive once one of them is under its limit */
} sweep_step;

/* What a group of columns is like, in constants. */
typedef struct {
    ptrdiff_t cols;
    bool is_mixed; /* it may reach into b */
    bool is_long;
    bool updates;
} group_kind;

/* On one vector of rows: a takes what is due if the step updates; then dots = dots + a'v. */
SPECIALIZED void update_and_dot(const sweep_step *s, double *const a[], ptrdiff_t row,
                                ptrdiff_t lanes, group_kind g, const due_pair weights[], vec dots[])
{
    const due_pair entries = due_entries(s->newer, s->older, row, lanes);
    const vec v = vec_load_first(s->v + row, lanes);
    UNROLL
    for (ptrdiff_t c = 0; c < g.cols; c++) {
        vec x = vec_load_first(a[c] + row, lanes);
        if (g.updates) {
            x = apply_due(x, entries, weights[c]);
            vec_store_first(a[c] + row, x, lanes);
        }
        dots[c] = vec_add_product(dots[c], v, x);
    }
}

/* Two vectors of rows at a time, whose sums would else wait for each other. Returns the next row.
 */
SPECIALIZED ptrdiff_t dot_in_pairs(const sweep_step *s, double *const a[], ptrdiff_t row,
                                   group_kind g, const due_pair weights[], vec dots[])
{
    vec others[WIDTH];
    UNROLL
    for (ptrdiff_t c = 0; c < g.cols; c++)
        others[c] = vec_zero();
    for (; row + 2 * (ptrdiff_t)WIDTH <= s->qr.reach; row += 2 * (ptrdiff_t)WIDTH) {
        update_and_dot(s, a, row, WIDTH, g, weights, dots);
        update_and_dot(s, a, row + WIDTH, WIDTH, g, weights, others);
    }
    UNROLL
    for (ptrdiff_t c = 0; c < g.cols; c++)
        dots[c] = vec_add(dots[c], others[c]);
    return row;
}

SPECIALIZED void downdate_squares(sweep_step *s, ptrdiff_t j, ptrdiff_t cols, vec r_row)
{
    const vec squares = vec_sub_product(vec_load_first(s->qr.squares + j, cols), r_row, r_row);
    const vec exact = vec_load_first(s->qr.exact_squares + j, cols);
    vec_store_first(s->qr.squares + j, squares, cols);
    s->largest = vec_max(s->largest, squares);
    s->excess = vec_max(s->excess, vec_sub(vec_mul(exact, vec_splat(DOWNDATE_LIMIT)), squares));
}

/* Takes a group of columns from j on. */
SPECIALIZED void sweep_columns(sweep_step *s, ptrdiff_t j, group_kind g)
{
    const ptrdiff_t cols = g.cols;
    const ptrdiff_t rows = s->qr.reach;
    double *a[WIDTH];
    due_pair weights[WIDTH];
    vec heads[WIDTH];
    vec dots[WIDTH];
    vec diagonal_row = vec_zero();
    UNROLL
    for (ptrdiff_t c = 0; c < WIDTH; c++)
        dots[c] = vec_zero();
    UNROLL
    for (ptrdiff_t c = 0; c < cols; c++) {
        a[c] = g.is_mixed ? column_at(&s->qr, j + c) : entry(s->qr.a, 0, j + c);
        weights[c] = weights_of(&s->qr, j + c);
        heads[c] = vec_load_first(a[c] + s->top, s->head_lanes);
        if (g.updates)
            heads[c] = apply_due(heads[c], s->due_head, weights[c]);
        dots[c] = vec_mul(s->v_head, heads[c]);
        diagonal_row = vec_splice(diagonal_row, vec_lane(heads[c], s->diagonal_lane), c);
    }
    ptrdiff_t i = s->top + WIDTH;
    if (!g.is_long && !g.updates)
        i = dot_in_pairs(s, a, i, g, weights, dots);
    for (; !g.is_long && i + WIDTH <= rows; i += WIDTH)
        update_and_dot(s, a, i, WIDTH, g, weights, dots);
    while (g.is_long && i + WIDTH <= rows) {
        vec run[WIDTH];
        UNROLL
        for (ptrdiff_t c = 0; c < cols; c++)
            run[c] = vec_zero();
        for (const ptrdiff_t end = smaller(i + RUN_ROWS, rows); i + WIDTH <= end; i += WIDTH)
            update_and_dot(s, a, i, WIDTH, g, weights, run);
        UNROLL
        for (ptrdiff_t c = 0; c < cols; c++)
            dots[c] = vec_add(dots[c], run[c]);
    }
    if (i < rows)
        update_and_dot(s, a, i, rows - i, g, weights, dots);

    const vec still_due = g.updates ? vec_zero() : vec_load_first(s->qr.weights + j, cols);
    const vec sums = vec_sums(dots);
    const vec next =
        vec_mul(s->tau, g.updates ? sums : vec_sub_product(sums, s->overlap, still_due));
    vec_store_first(s->qr.older_weights + j, still_due, cols);
    const ptrdiff_t in_a = g.is_mixed ? larger(s->qr.a.cols - j, 0) : cols;
    vec_store_first(s->qr.weights + j, next, cols);
    downdate_squares(s, j, cols, vec_splice(vec_sub(diagonal_row, next), vec_zero(), in_a));
    UNROLL
    for (ptrdiff_t c = 0; c < cols; c++)
        vec_store_first(a[c] + s->top, vec_sub_product(heads[c], s->v_head, vec_lane(next, c)),
                        s->head_lanes);
}

/* Finishes column k in memory, and returns its head as a reflector: zeros, a one, the rest. */
SPECIALIZED vec store_reflector(sweep_step *s, double *column, double beta, double factor)
{
    const ptrdiff_t lane = s->diagonal_lane;
    const vec head = vec_load_first(column + s->top, s->head_lanes);
    const vec below = vec_mul(vec_splice(vec_zero(), head, lane + 1), vec_splat(factor));
    const vec stored = vec_splice(vec_splice(head, vec_splat(beta), lane), below, lane + 1);
    vec_store_first(column + s->top, stored, s->head_lanes);
    const ptrdiff_t body = s->top + WIDTH;
    s->overlap = scale_and_dot(column + body, s->qr.reach - body, factor,
                               (s->diagonal_lane % 2 == 0 ? column : s->newer) + body);
    return vec_splice(vec_splice(vec_zero(), vec_splat(1.0), lane), below, lane + 1);
}

/* Computes anew the norms that have lost too many digits; returns the pivot for step k. */
OUT_OF_LINE ptrdiff_t renew_worn_norms(const lagging_qr *qr, ptrdiff_t k)
{
    for (ptrdiff_t j = k; j < qr->a.cols; j++) {
        if (qr->squares[j] < DOWNDATE_LIMIT * qr->exact_squares[j]) {
            double *const column = entry(qr->a, 0, j);
            qr->squares[j] = exchange_updated(qr, k, column, j, 0);
            qr->exact_squares[j] = qr->squares[j];
            qr->weights[j] = qr->older_weights[j] = 0.0;
        }
    }
    return k + first_largest(qr->squares + k, qr->a.cols - k);
}

SPECIALIZED void sweep_groups(sweep_step *s, ptrdiff_t j, bool is_long, bool updates)
{
    const ptrdiff_t all = s->qr.a.cols + s->qr.b.cols;
    for (; j + WIDTH <= s->qr.a.cols; j += WIDTH)
        sweep_columns(s, j, (group_kind){WIDTH, false, is_long, updates});
    for (; j < all; j += WIDTH) {
        UNROLL
        for (ptrdiff_t cols = 1; cols <= WIDTH; cols++)
            if (cols == smaller(WIDTH, all - j))
                sweep_columns(s, j, (group_kind){cols, true, is_long, updates});
    }
}

SPECIALIZED ptrdiff_t sweep_with_head(const lagging_qr *qr, ptrdiff_t k, double beta, double factor,
                                      double tau, ptrdiff_t head_lanes, bool is_long)
{
    const matrix a = qr->a;
    sweep_step s = {.qr = *qr,
                    .newer = due_reflector(qr, k, 0),
                    .older = due_reflector(qr, k, 1),
                    .v = entry(a, 0, k),
                    .top = vector_start(k),
                    .head_lanes = head_lanes,
                    .diagonal_lane = k - vector_start(k),
                    .tau = vec_splat(tau),
                    .largest = vec_zero(),
                    .excess = vec_zero()};
    s.due_head = due_head(qr, k, head_lanes);
    s.v_head = store_reflector(&s, entry(a, 0, k), beta, factor);

    if (is_updating_step(k))
        sweep_groups(&s, k + 1, is_long, true);
    else
        sweep_groups(&s, k + 1, is_long, false);

    if (k + 1 == qr->steps)
        return NO_PIVOT;
    if (vec_first_greater(s.excess, vec_zero()) < WIDTH)
        return renew_worn_norms(qr, k + 1);
    return k + 1 + find(qr->squares + k + 1, a.cols - k - 1, vec_largest(s.largest));
}

OUT_OF_LINE ptrdiff_t sweep_long_columns(const lagging_qr *qr, ptrdiff_t k, double beta,
                                         double factor, double tau)
{
    return sweep_with_head(qr, k, beta, factor, tau, WIDTH, true);
}

static taken_pivot sweep(const lagging_qr *qr, ptrdiff_t k, double beta, double factor, double tau)
{
    const ptrdiff_t rows_left = qr->a.rows - vector_start(k);
    ptrdiff_t pivot = NO_PIVOT;
    if (qr->reach - k > RUN_ROWS)
        pivot = sweep_long_columns(qr, k, beta, factor, tau);
    else if (rows_left >= WIDTH)
        pivot = sweep_with_head(qr, k, beta, factor, tau, WIDTH, false);
    else
        pivot = sweep_with_head(qr, k, beta, factor, tau, rows_left, false);
    return take_pivot(qr, k + 1, pivot);
}
