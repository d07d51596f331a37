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

// The diagonal of D^-1/2.
VectorXd degree_scale(const Sparse &W) {
    const int32_t *offsets = W.outerIndexPtr();
    VectorXd scale(W.rows());
    for (Eigen::Index i = 0; i < W.rows(); i++) {
        const double degree = W.coeffs().segment(offsets[i], offsets[i + 1] - offsets[i]).sum();
        scale[i] = degree > 0 ? 1 / std::sqrt(degree) : 0;
    }
    return scale;
}

// A = W or D^-1/2 W D^-1/2, on the caller's arrays. Whichever is faster is scaled: the entries,
// once, if the rows are short, or else the two vectors of each product.
class Affinity {
  public:
    Affinity(const Sparse &weights, bool normalized)
        : W(weights), scale(normalized ? degree_scale(W) : VectorXd()) {
        const int32_t long_row = 100, *offsets = W.outerIndexPtr(), *neighbors = W.innerIndexPtr();
        if (!normalized || W.nonZeros() >= long_row * W.rows()) return;
        entries.resize(W.nonZeros());
        for (Eigen::Index i = 0; i < W.rows(); i++)
            for (int32_t e = offsets[i]; e < offsets[i + 1]; e++)
                entries[e] = W.valuePtr()[e] * scale[i] * scale[neighbors[e]];
    }

    void multiply(const Eigen::Ref<const VectorXd> &x, Eigen::Ref<VectorXd> y) const {
        if (scale.size() == 0) {
            y.noalias() = W * x;
        } else if (entries.size() > 0) {
            const Sparse A(W.rows(), W.cols(), W.nonZeros(), W.outerIndexPtr(), W.innerIndexPtr(),
                           entries.data());
            y.noalias() = A * x;
        } else {
            scaled = x.cwiseProduct(scale);
            y.noalias() = W * scaled;
            y.array() *= scale.array();
        }
    }

  private:
    const Sparse W;
    VectorXd scale, entries;
    mutable VectorXd scaled;
};

class Woodbury {
  public:
    using Scalar = double;

    Woodbury(const Sparse &W, const int32_t *groups, bool normalized) : A(W, normalized) {
        const double shift = normalized ? 2 : double(W.rows()) * W.coeffs().maxCoeff();
        const Eigen::Map<const Eigen::ArrayXi> group(groups, W.rows());
        F.resize(W.rows(), group.maxCoeff());
        MatrixXd GF(F.rows(), F.cols());
        for (int s = 0; s < F.cols(); s++) {
            F.col(s) = (group == s).cast<double>();
            F.col(s).array() -= F.col(s).mean();
            A.multiply(F.col(s), GF.col(s));
        }
        GF += shift * F;
        correction = GF * (F.transpose() * GF).inverse();
        Fy.resize(F.cols());
    }

    Eigen::Index rows() const { return F.rows(); }
    Eigen::Index cols() const { return F.rows(); }

    void perform_op(const double *in, double *out) const {
        Eigen::Map<VectorXd> y(out, rows());
        A.multiply(Eigen::Map<const VectorXd>(in, rows()), y);
        constrain(y);
    }

    // y -= GF (F'GF)^-1 F'y, after which F'y = 0.
    void constrain(Eigen::Ref<VectorXd> y) const {
        Fy.noalias() = F.transpose() * y;
        y.noalias() -= correction * Fy;
    }

  private:
    Affinity A;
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
