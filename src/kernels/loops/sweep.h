/* Pivoted QR with one read and one write of each entry per step (see lagging_qr).
 *
 * Vectors start at multiples of WIDTH rows in every step, so a load finds the whole of an earlier
 * store. The one that holds row k, the head, is updated at once: it yields row k of R. */

/* Before step 0 all weights are zero, and any column serves. */
SPECIALIZED const double *previous_reflector(matrix a, ptrdiff_t k)
{
    return entry(a, 0, larger(k - 1, 0));
}

SPECIALIZED ptrdiff_t vector_start(ptrdiff_t row)
{
    return row & -(ptrdiff_t)WIDTH;
}

SPECIALIZED vec load_lagging_part(const double *u, ptrdiff_t k, ptrdiff_t lanes)
{
    return k > 0 && k == vector_start(k) ? vec_load_first(u + k, lanes) : vec_zero();
}

/* to = from - weight u, while from takes what to held. Returns to's new lanes. */
SPECIALIZED vec exchange_lanes(double *to, double *from, vec u, vec weight, ptrdiff_t lanes)
{
    const vec displaced = vec_load_first(to, lanes);
    const vec updated = vec_sub_product(vec_load_first(from, lanes), u, weight);
    if (from != to)
        vec_store_first(from, displaced, lanes);
    vec_store_first(to, updated, lanes);
    return updated;
}

/* Brings column from up to date for step k and exchanges it with column to, from k's head down.
 * Returns the sum of its squares from row k + skipped on, skipped being 0 or 1. */
SPECIALIZED double exchange_updated(matrix a, ptrdiff_t k, double *to, double *from, double weight,
                                    ptrdiff_t skipped)
{
    const double *const u = previous_reflector(a, k);
    const vec w = vec_splat(weight);
    ptrdiff_t i = vector_start(k);
    const ptrdiff_t head_lanes = smaller(WIDTH, a.rows - i);
    vec x = exchange_lanes(to + i, from + i, load_lagging_part(u, k, head_lanes), w, head_lanes);
    x = vec_splice(vec_zero(), x, k + skipped - i);
    vec sum = vec_mul(x, x);
    for (i += WIDTH; i + WIDTH <= a.rows; i += WIDTH) {
        x = exchange_lanes(to + i, from + i, vec_load(u + i), w, WIDTH);
        sum = vec_add_product(sum, x, x);
    }
    if (i < a.rows) {
        x = exchange_lanes(to + i, from + i, vec_load_first(u + i, a.rows - i), w, a.rows - i);
        sum = vec_add_product(sum, x, x);
    }
    if (a.rows - k > RUN_ROWS)
        return sum_squares(to + k + skipped, a.rows - k - skipped);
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
    const double weight = qr->weights[pivot];
    qr->weights[pivot] = qr->weights[k];
    double *const to = entry(qr->a, 0, k);
    double *const from = entry(qr->a, 0, pivot);
    swap(to, from, vector_start(k));
    return (taken_pivot){pivot, exchange_updated(qr->a, k, to, from, weight, 1)};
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
    const double *const u = entry(qr->a, top, k - 1);
    for (ptrdiff_t j = first; j < qr->a.cols + qr->b.cols; j++)
        if (qr->weights[j] != 0.0)
            subtract_multiple(column_at(qr, j) + top, u, qr->reach - top, qr->weights[j]);
}

typedef struct {
    lagging_qr qr;
    const double *u; /* the previous reflector */
    const double *v; /* this step's */
    ptrdiff_t top;   /* the head's first row */
    ptrdiff_t head_lanes;
    ptrdiff_t diagonal_lane;
    vec u_head;
    vec v_head;
    vec tau;
    vec largest; /* of the downdated squares so far */
    vec excess;  /* positive once one of them is under its limit */
} sweep_step;

/* a = a - u weights', then dots = dots + a'v, on one vector of rows. */
SPECIALIZED void update_and_dot(const sweep_step *s, double *const a[], ptrdiff_t row,
                                ptrdiff_t lanes, ptrdiff_t cols, const vec weights[], vec dots[])
{
    const vec u = vec_load_first(s->u + row, lanes);
    const vec v = vec_load_first(s->v + row, lanes);
    UNROLL
    for (ptrdiff_t c = 0; c < cols; c++) {
        const vec x = vec_sub_product(vec_load_first(a[c] + row, lanes), u, weights[c]);
        vec_store_first(a[c] + row, x, lanes);
        dots[c] = vec_add_product(dots[c], v, x);
    }
}

SPECIALIZED void downdate_squares(sweep_step *s, ptrdiff_t j, ptrdiff_t cols, vec r_row)
{
    const vec squares = vec_sub_product(vec_load_first(s->qr.squares + j, cols), r_row, r_row);
    const vec exact = vec_load_first(s->qr.exact_squares + j, cols);
    vec_store_first(s->qr.squares + j, squares, cols);
    s->largest = vec_max(s->largest, squares);
    s->excess = vec_max(s->excess, vec_sub(vec_mul(exact, vec_splat(DOWNDATE_LIMIT)), squares));
}

/* Takes cols columns from j on. Only a mixed group can reach into b. */
SPECIALIZED void sweep_columns(sweep_step *s, ptrdiff_t j, ptrdiff_t cols, bool mixed, bool is_long)
{
    const ptrdiff_t rows = s->qr.reach;
    double *a[WIDTH];
    vec weights[WIDTH];
    vec heads[WIDTH];
    vec dots[WIDTH];
    vec diagonal_row = vec_zero();
    UNROLL
    for (ptrdiff_t c = 0; c < WIDTH; c++)
        dots[c] = vec_zero();
    UNROLL
    for (ptrdiff_t c = 0; c < cols; c++) {
        a[c] = mixed ? column_at(&s->qr, j + c) : entry(s->qr.a, 0, j + c);
        weights[c] = vec_splat(s->qr.weights[j + c]);
        heads[c] = vec_load_first(a[c] + s->top, s->head_lanes);
        heads[c] = vec_sub_product(heads[c], s->u_head, weights[c]);
        dots[c] = vec_mul(s->v_head, heads[c]);
        diagonal_row = vec_splice(diagonal_row, vec_lane(heads[c], s->diagonal_lane), c);
    }
    ptrdiff_t i = s->top + WIDTH;
    for (; !is_long && i + WIDTH <= rows; i += WIDTH)
        update_and_dot(s, a, i, WIDTH, cols, weights, dots);
    while (is_long && i + WIDTH <= rows) {
        vec run[WIDTH];
        UNROLL
        for (ptrdiff_t c = 0; c < cols; c++)
            run[c] = vec_zero();
        for (const ptrdiff_t end = smaller(i + RUN_ROWS, rows); i + WIDTH <= end; i += WIDTH)
            update_and_dot(s, a, i, WIDTH, cols, weights, run);
        UNROLL
        for (ptrdiff_t c = 0; c < cols; c++)
            dots[c] = vec_add(dots[c], run[c]);
    }
    if (i < rows)
        update_and_dot(s, a, i, rows - i, cols, weights, dots);

    const vec next = vec_mul(s->tau, vec_sums(dots));
    const ptrdiff_t in_a = mixed ? larger(s->qr.a.cols - j, 0) : cols;
    vec_store_first(s->qr.weights + j, next, cols);
    downdate_squares(s, j, cols, vec_splice(vec_sub(diagonal_row, next), vec_zero(), in_a));
    UNROLL
    for (ptrdiff_t c = 0; c < cols; c++)
        vec_store_first(a[c] + s->top, vec_sub_product(heads[c], s->v_head, vec_lane(next, c)),
                        s->head_lanes);
}

/* Finishes column k in memory, and returns its head as a reflector: zeros, a one, the rest. */
SPECIALIZED vec store_reflector(const sweep_step *s, double *column, double beta, double factor)
{
    const ptrdiff_t lane = s->diagonal_lane;
    const vec head = vec_load_first(column + s->top, s->head_lanes);
    const vec below = vec_mul(vec_splice(vec_zero(), head, lane + 1), vec_splat(factor));
    const vec stored = vec_splice(vec_splice(head, vec_splat(beta), lane), below, lane + 1);
    vec_store_first(column + s->top, stored, s->head_lanes);
    if (s->top + WIDTH < s->qr.reach)
        scale(column + s->top + WIDTH, s->qr.reach - s->top - WIDTH, factor);
    return vec_splice(vec_splice(vec_zero(), vec_splat(1.0), lane), below, lane + 1);
}

/* Computes anew the norms that have lost too many digits; returns the pivot for step k. */
OUT_OF_LINE ptrdiff_t renew_worn_norms(const lagging_qr *qr, ptrdiff_t k)
{
    for (ptrdiff_t j = k; j < qr->a.cols; j++) {
        if (qr->squares[j] < DOWNDATE_LIMIT * qr->exact_squares[j]) {
            double *const column = entry(qr->a, 0, j);
            qr->squares[j] = exchange_updated(qr->a, k, column, column, qr->weights[j], 0);
            qr->exact_squares[j] = qr->squares[j];
            qr->weights[j] = 0.0;
        }
    }
    return k + first_largest(qr->squares + k, qr->a.cols - k);
}

SPECIALIZED ptrdiff_t sweep_with_head(const lagging_qr *qr, ptrdiff_t k, double beta, double factor,
                                      double tau, ptrdiff_t head_lanes, bool is_long)
{
    const matrix a = qr->a;
    sweep_step s = {.qr = *qr,
                    .u = previous_reflector(a, k),
                    .v = entry(a, 0, k),
                    .top = vector_start(k),
                    .head_lanes = head_lanes,
                    .diagonal_lane = k - vector_start(k),
                    .tau = vec_splat(tau),
                    .largest = vec_zero(),
                    .excess = vec_zero()};
    s.u_head = load_lagging_part(s.u, k, head_lanes);
    s.v_head = store_reflector(&s, entry(a, 0, k), beta, factor);

    ptrdiff_t j = k + 1;
    for (; j + WIDTH <= a.cols; j += WIDTH)
        sweep_columns(&s, j, WIDTH, false, is_long);
    for (; j < a.cols + qr->b.cols; j += WIDTH) {
        const ptrdiff_t count = smaller(WIDTH, a.cols + qr->b.cols - j);
        UNROLL
        for (ptrdiff_t cols = 1; cols <= WIDTH; cols++)
            if (cols == count)
                sweep_columns(&s, j, cols, true, is_long);
    }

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
