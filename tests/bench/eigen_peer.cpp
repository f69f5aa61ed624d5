#include "eigen_peer.h"

#include <Eigen/QR>

struct eigen_peer {
    Eigen::CompleteOrthogonalDecomposition<Eigen::MatrixXd> factors;
};

eigen_peer *eigen_new(ptrdiff_t m, ptrdiff_t n, double rcond)
{
    auto *const peer = new eigen_peer{{m, n}};
    peer->factors.setThreshold(rcond);
    return peer;
}

void eigen_free(eigen_peer *peer)
{
    delete peer;
}

ptrdiff_t eigen_solve(eigen_peer *peer, const double *a, ptrdiff_t lda, const double *b, double *x,
                      ptrdiff_t ldb, ptrdiff_t nrhs)
{
    using Input = Eigen::Map<const Eigen::MatrixXd, 0, Eigen::OuterStride<>>;
    using Output = Eigen::Map<Eigen::MatrixXd, 0, Eigen::OuterStride<>>;
    const ptrdiff_t m = peer->factors.rows();
    const ptrdiff_t n = peer->factors.cols();
    peer->factors.compute(Input(a, m, n, Eigen::OuterStride<>(lda)));
    if (nrhs == 1) {
        Eigen::Map<Eigen::VectorXd>(x, n) =
            peer->factors.solve(Eigen::Map<const Eigen::VectorXd>(b, m));
    } else {
        Output(x, n, nrhs, Eigen::OuterStride<>(ldb)) =
            peer->factors.solve(Input(b, m, nrhs, Eigen::OuterStride<>(ldb)));
    }
    return peer->factors.rank();
}
