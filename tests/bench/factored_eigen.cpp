#include "eigen_peer.h"

#include <Eigen/QR>
#include <memory>

namespace
{

template <int MostRows, int MostColumns> class finished
{
    template <int Most> using Vector = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, Most, 1>;
    Eigen::CompleteOrthogonalDecomposition<
        Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, 0, MostRows, MostColumns>>
        factors;

  public:
    void factor(const double *a, ptrdiff_t m, ptrdiff_t n, double rcond)
    {
        factors.setThreshold(rcond);
        factors.compute(Eigen::Map<const Eigen::MatrixXd>(a, m, n));
    }

    void solve(const double *b, double *x) const
    {
        Eigen::Map<Vector<MostColumns>>(x, factors.cols()) =
            factors.solve(Eigen::Map<const Vector<MostRows>>(b, factors.rows()));
    }
};

std::unique_ptr<finished<Eigen::Dynamic, Eigen::Dynamic>> plain;
std::unique_ptr<finished<EIGEN_MOST_ROWS, EIGEN_MOST_COLUMNS>> bounded;

} // namespace

void eigen_factor(const double *a, ptrdiff_t m, ptrdiff_t n, double rcond)
{
    plain = std::make_unique<decltype(plain)::element_type>();
    bounded = std::make_unique<decltype(bounded)::element_type>();
    plain->factor(a, m, n, rcond);
    bounded->factor(a, m, n, rcond);
}

void eigen_solve_plain(const double *b, double *x)
{
    plain->solve(b, x);
}

void eigen_solve_bounded(const double *b, double *x)
{
    bounded->solve(b, x);
}
