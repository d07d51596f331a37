// The Fair-SMW embedding by Spectra's restarted Lanczos, from CSR arrays to eigenvectors.
//
// With G = A + shift I and F'x = 0, (U - shift I) x = Ax - GF (F'GF)^-1 F'Ax, which again meets the
// constraint. A start that meets it therefore needs one sparse product a step and no projection,
// and the solver sees neither the shift's cancellation nor the zero eigenvalues of U.

#include <Eigen/Dense>
#include <Eigen/Sparse>
#include <Spectra/SymEigsSolver.h>

#include <cmath>
#include <cstdint>

namespace {

using Sparse = Eigen::Map<const Eigen::SparseMatrix<double, Eigen::RowMajor, int32_t>>;
using Eigen::MatrixXd;
using Eigen::VectorXd;

// The entries of D^-1/2 W D^-1/2, stored so that a product needs no scaling.
VectorXd normalize(const Sparse &W) {
    const int32_t *offsets = W.outerIndexPtr(), *neighbors = W.innerIndexPtr();
    const auto weights = W.coeffs();
    VectorXd scale(W.rows()), scaled(W.nonZeros());
    for (Eigen::Index i = 0; i < W.rows(); i++) {
        const double degree = weights.segment(offsets[i], offsets[i + 1] - offsets[i]).sum();
        scale[i] = degree > 0 ? 1 / std::sqrt(degree) : 0;
    }
    for (Eigen::Index i = 0; i < W.rows(); i++)
        for (int32_t e = offsets[i]; e < offsets[i + 1]; e++)
            scaled[e] = weights[e] * scale[i] * scale[neighbors[e]];
    return scaled;
}

class Woodbury {
  public:
    using Scalar = double;

    Woodbury(const Sparse &W, const int32_t *groups, bool normalized)
        : scaled(normalized ? normalize(W) : VectorXd()),
          A(W.rows(), W.cols(), W.nonZeros(), W.outerIndexPtr(), W.innerIndexPtr(),
            normalized ? scaled.data() : W.valuePtr()) {
        const double shift = normalized ? 2 : double(rows()) * W.coeffs().maxCoeff();
        const Eigen::Map<const Eigen::ArrayXi> group(groups, rows());
        F.resize(rows(), group.maxCoeff());
        for (int s = 0; s < F.cols(); s++) {
            F.col(s) = (group == s).cast<double>();
            F.col(s).array() -= F.col(s).mean();
        }
        const MatrixXd GF = A * F + shift * F;
        correction = GF * (F.transpose() * GF).inverse();
        Fy.resize(F.cols());
    }

    Eigen::Index rows() const { return A.rows(); }
    Eigen::Index cols() const { return A.cols(); }

    void perform_op(const double *in, double *out) const {
        Eigen::Map<VectorXd> y(out, rows());
        y.noalias() = A * Eigen::Map<const VectorXd>(in, rows());
        constrain(y);
    }

    // y -= GF (F'GF)^-1 F'y, after which F'y = 0.
    void constrain(Eigen::Ref<VectorXd> y) const {
        Fy.noalias() = F.transpose() * y;
        y.noalias() -= correction * Fy;
    }

  private:
    VectorXd scaled;
    Sparse A; // on the caller's arrays, with no copy
    MatrixXd F, correction;
    mutable VectorXd Fy;
};

} // namespace

// Writes k eigenvalues less the shift, and k eigenvectors one after another. Returns the number of
// products, or -1 if the solver did not converge.
extern "C" int32_t spectra_embed(int32_t n, const int32_t *offsets, const int32_t *neighbors,
                                 const double *weights, const int32_t *groups, int32_t normalized,
                                 int32_t k, int32_t basis, double tolerance, double *eigenvalues,
                                 double *eigenvectors) {
    const int most_restarts = 10000;
    Woodbury U({n, n, offsets[n], offsets, neighbors, weights}, groups, normalized != 0);
    VectorXd start = Spectra::SimpleRandom<double>(0).random_vec(n);
    U.constrain(start);

    Spectra::SymEigsSolver<Woodbury> solver(U, k, basis);
    solver.init(start.data());
    solver.compute(Spectra::SortRule::LargestAlge, most_restarts, tolerance);
    if (solver.info() != Spectra::CompInfo::Successful) return -1;
    Eigen::Map<VectorXd>(eigenvalues, k) = solver.eigenvalues();
    Eigen::Map<MatrixXd>(eigenvectors, n, k) = solver.eigenvectors();
    return int32_t(solver.num_operations());
}
