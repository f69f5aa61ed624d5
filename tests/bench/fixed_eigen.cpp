#include "eigen_peer.h"

#include <Eigen/QR>

namespace
{

template <int M, int N> ptrdiff_t solve(const double *a, double *b, double rcond)
{
    using Matrix = Eigen::Matrix<double, M, N>;
    Eigen::CompleteOrthogonalDecomposition<Matrix> factors;
    factors.setThreshold(rcond);
    factors.compute(Eigen::Map<const Matrix>(a));
    const Eigen::Matrix<double, N, 1> x =
        factors.solve(Eigen::Map<const Eigen::Matrix<double, M, 1>>(b));
    Eigen::Map<Eigen::Matrix<double, N, 1>>{b} = x;
    return factors.rank();
}

struct sized_solver {
    ptrdiff_t m;
    ptrdiff_t n;
    fixed_eigen_solver *solver;
};

template <int M, int N> constexpr sized_solver sized{M, N, solve<M, N>};

} // namespace

fixed_eigen_solver *fixed_eigen(ptrdiff_t m, ptrdiff_t n)
{
    static constexpr sized_solver solvers[] = {
        sized<3, 3>,
#ifndef ONE_FIXED_SIZE /* each takes long to compile, which a mere check of this file can do       \
                          without */
        sized<2, 2>, sized<4, 3>, sized<3, 4>, sized<4, 4>,
        sized<6, 4>, sized<6, 6>, sized<8, 8>, sized<9, 7>,
#endif
    };
    for (const sized_solver &s : solvers)
        if (s.m == m && s.n == n)
            return s.solver;
    return nullptr;
}
