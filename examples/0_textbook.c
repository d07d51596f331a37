/* Lesson 0: the whole method in plain C, without the library.

       cc 0_textbook.c -lm && ./a.out

   It splits the n nodes of a graph into k clusters, each with its share of every one of h groups.
   The order and the letters are those of Algorithm 4 in Ojeda-Ruiz, Lee, Dickens and Cambisaca
   (arXiv:2510.20220), with M = GF as their derivation has it. A' is the transpose of A.

       1. G = D^-1/2 W D^-1/2 + 2I     W holds the edges' weights, and D the nodes' degrees
       2. M = GF                       F'x = 0 says that x treats all groups alike
       3. U = G - M (F'M)^-1 M'        G, amended so that F'U = 0; M' is F'G
       4. H = the k leading eigenvectors of U, for which F'H = 0 follows
       5. k-means on the rows of H

   Start with main, at the end. */

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { n = 90, k = 3, h = 3 };

/* ==== Vectors and random numbers ============================================================== */

typedef double vector[n];

static double dot(const vector x, const vector y) {
    double sum = 0;
    for (int i = 0; i < n; i++) sum += x[i] * y[i];
    return sum;
}

static double norm(const vector x) { return sqrt(dot(x, x)); }

/* y += factor x */
static void add(vector y, double factor, const vector x) {
    for (int i = 0; i < n; i++) y[i] += factor * x[i];
}

static uint64_t random_state = 1;

/* Uniform in [0, 1), and the same on every machine: a linear congruential generator. */
static double uniform(void) {
    random_state = random_state * 6364136223846793005U + 1442695040888963407U;
    return ldexp((double)(random_state >> 11), -53);
}

/* ==== The graph =============================================================================== */

/* Compressed sparse rows (CSR): row i has the entries e from start[i] up to start[i + 1]. */
typedef struct sparse {
    int start[n + 1];
    int column[n * n];
    double value[n * n];
} sparse;

/* y = Ax */
static void multiply(const sparse *A, const vector x, vector y) {
    for (int i = 0; i < n; i++) {
        y[i] = 0;
        for (int e = A->start[i]; e < A->start[i + 1]; e++) y[i] += A->value[e] * x[A->column[e]];
    }
}

/* Adds an entry to row i, which is the last row so far. */
static void append(sparse *A, int i, int j, double value) {
    const int e = A->start[i + 1]++;
    A->column[e] = j;
    A->value[e] = value;
}

/* The nodes come group by group, and within a group cluster by cluster. */
static int group_of(int i) { return i * h / n; }
static int planted_cluster_of(int i) { return i * h * k / n % k; }

/* A shared group draws more edges than a shared cluster, so the cheapest cut is the unfair one. */
static double chance_of_edge(int i, int j) {
    const int same_cluster = planted_cluster_of(i) == planted_cluster_of(j);
    if (group_of(i) == group_of(j)) return same_cluster ? 0.9 : 0.5;
    return same_cluster ? 0.35 : 0.02;
}

static void plant_graph(sparse *W) {
    char joined[n][n] = {{0}};
    for (int i = 0; i < n; i++)
        for (int j = 0; j < i; j++)
            if (uniform() < chance_of_edge(i, j)) joined[i][j] = joined[j][i] = 1;
    for (int i = 0; i < n; i++) {
        W->start[i + 1] = W->start[i];
        for (int j = 0; j < n; j++)
            if (joined[i][j]) append(W, i, j, 1);
    }
}

/* ==== Steps 1 to 3: the operator U ============================================================ */

/* U is dense, so it is never formed. These are its parts; F[s] and M[s] are columns. */
typedef struct woodbury {
    sparse G;
    vector F[h - 1], M[h - 1];
    double R[h - 1][h - 1]; /* upper triangular, with R'R = F'M = F'GF */
} woodbury;

/* G = D^-1/2 W D^-1/2 + 2I. The 2I moves the eigenvalues from [-1, 1] to [1, 3]. */
static void form_G(const sparse *W, sparse *G) {
    vector D = {0};
    for (int i = 0; i < n; i++)
        for (int e = W->start[i]; e < W->start[i + 1]; e++) D[i] += W->value[e];
    for (int i = 0; i < n; i++) {
        G->start[i + 1] = G->start[i];
        for (int e = W->start[i]; e < W->start[i + 1]; e++) {
            const int j = W->column[e];
            append(G, i, j, W->value[e] / sqrt(D[i] * D[j]));
        }
        append(G, i, i, 2);
    }
}

/* Column s of F is the indicator of group s, less that group's share of the nodes. If x marks the
   members of a cluster, F'x = 0 says that each group has just that share of the cluster. */
static void form_F(vector F[h - 1]) {
    for (int s = 0; s < h - 1; s++) {
        double members = 0;
        for (int i = 0; i < n; i++) members += group_of(i) == s;
        for (int i = 0; i < n; i++) F[s][i] = (group_of(i) == s) - members / n;
    }
}

/* Cholesky: R'R = F'M, which is positive definite because G is. */
static void cholesky(vector F[h - 1], vector M[h - 1], double R[h - 1][h - 1]) {
    for (int s = 0; s < h - 1; s++)
        for (int t = s; t < h - 1; t++) {
            double rest = dot(F[s], M[t]);
            for (int i = 0; i < s; i++) rest -= R[i][s] * R[i][t];
            R[s][t] = s == t ? sqrt(rest) : rest / R[s][s];
        }
}

/* z = (R'R)^-1 z: forward substitution through R', then backward through R. */
static void solve(const double R[h - 1][h - 1], double z[h - 1]) {
    for (int s = 0; s < h - 1; s++) {
        for (int t = 0; t < s; t++) z[s] -= R[t][s] * z[t];
        z[s] /= R[s][s];
    }
    for (int s = h - 2; s >= 0; s--) {
        for (int t = s + 1; t < h - 1; t++) z[s] -= R[s][t] * z[t];
        z[s] /= R[s][s];
    }
}

/* y = Ux. By the Sherman-Morrison-Woodbury identity, U is the limit of (G^-1 + mu FF')^-1 as mu,
   the penalty on unfairness, grows. */
static void apply(const woodbury *U, const vector x, vector y) {
    double z[h - 1];
    for (int s = 0; s < h - 1; s++) z[s] = dot(U->M[s], x); /* z = M'x */
    solve(U->R, z);                                         /* z = (F'M)^-1 M'x */
    multiply(&U->G, x, y);                                  /* y = Gx */
    for (int s = 0; s < h - 1; s++) add(y, -z[s], U->M[s]); /* y = Gx - Mz */
}

/* ==== Step 4, the small part: eigenvalues of a tridiagonal T, by QR steps ===================== */

enum { m = 8 }; /* the size of T */

typedef struct matrix {
    double at[m][m];
} matrix;

static matrix identity(void) {
    matrix I = {{{0}}};
    for (int i = 0; i < m; i++) I.at[i][i] = 1;
    return I;
}

/* A Givens rotation of the pair (x, y). The angle atan2(y, x) makes y zero. */
static void rotate(double angle, double *x, double *y) {
    const double old_x = *x;
    *x = cos(angle) * old_x + sin(angle) * *y;
    *y = cos(angle) * *y - sin(angle) * old_x;
}

/* On T's first `size` rows and columns: factor T - shift I as orthogonal times triangular, and
   multiply the two the other way round. T keeps its eigenvalues, and the one nearest the shift
   sinks to the last row. Q gathers the rotations, so that the new T is Q' (the first T) Q. */
static void qr_step(matrix *T, int size, double shift, matrix *Q) {
    double angle[m];
    for (int i = 0; i < size; i++) T->at[i][i] -= shift;
    for (int i = 0; i + 1 < size; i++) {
        angle[i] = atan2(T->at[i + 1][i], T->at[i][i]);
        for (int j = 0; j < size; j++) rotate(angle[i], &T->at[i][j], &T->at[i + 1][j]);
    }
    for (int j = 0; j + 1 < size; j++) {
        for (int i = 0; i < size; i++) rotate(angle[j], &T->at[i][j], &T->at[i][j + 1]);
        for (int i = 0; i < m; i++) rotate(angle[j], &Q->at[i][j], &Q->at[i][j + 1]);
    }
    for (int i = 0; i < size; i++) T->at[i][i] += shift;
}

/* Wilkinson's shift: of the 2 x 2 block that ends in row i, the eigenvalue nearer to T[i][i]. */
static double wilkinson_shift(const matrix *T, int i) {
    const double half_gap = (T->at[i - 1][i - 1] - T->at[i][i]) / 2;
    return T->at[i][i] + half_gap - copysign(hypot(half_gap, T->at[i][i - 1]), half_gap);
}

/* T S = S diag(theta), with theta falling. */
static void diagonalize(matrix T, double theta[m], matrix *S) {
    const double negligible = 1e-15; /* rounding error, beside eigenvalues of at most 3 */
    matrix Q = identity();
    for (int i = m - 1; i > 0; i--)
        while (fabs(T.at[i][i - 1]) > negligible) qr_step(&T, i + 1, wilkinson_shift(&T, i), &Q);
    for (int j = 0; j < m; j++) {
        int largest = 0;
        for (int i = 1; i < m; i++)
            if (T.at[i][i] > T.at[largest][largest]) largest = i;
        theta[j] = T.at[largest][largest];
        for (int i = 0; i < m; i++) S->at[i][j] = Q.at[i][largest];
        T.at[largest][largest] = -HUGE_VAL; /* taken */
    }
}

/* ==== Step 4, the large part: implicitly restarted Lanczos (Sorensen, 1992) =================== */

/* UV = VT + r e', where e' = (0 ... 0 1). The columns V[j] are orthonormal, and T = V'UV is U as
   seen from their span, so T's extreme eigenvalues come close to U's. */
typedef struct lanczos {
    vector V[m], r;
    matrix T;
} lanczos;

/* Adds column j, by the recurrence U V[j] = beta V[j - 1] + alpha V[j] + r. */
static void lanczos_step(const woodbury *U, lanczos *basis, int j) {
    vector *V = basis->V;
    double *r = basis->r;
    const double beta = norm(r);
    for (int i = 0; i < n; i++) V[j][i] = r[i] / beta;
    apply(U, V[j], r);
    const double alpha = dot(V[j], r);
    add(r, -alpha, V[j]);
    if (j > 0) add(r, -beta, V[j - 1]);
    for (int i = 0; i <= j; i++) add(r, -dot(V[i], r), V[i]); /* what rounding let back in */
    basis->T.at[j][j] = alpha;
    if (j > 0) basis->T.at[j][j - 1] = basis->T.at[j - 1][j] = beta;
}

/* y = column j of VQ */
static void combine(const lanczos *basis, const matrix *Q, int j, vector y) {
    memset(y, 0, sizeof(vector));
    for (int i = 0; i < m; i++) add(y, Q->at[i][j], basis->V[i]);
}

/* Shrinks the basis from m columns to k. A QR step shifted by theta leaves what Lanczos would have
   built from (U - theta I) V[0], so the unwanted theta are filtered out with no product by U. */
static lanczos restart(const lanczos *old, const double theta[m]) {
    lanczos kept = {0};
    matrix T = old->T;
    matrix Q = identity();
    for (int j = k; j < m; j++) qr_step(&T, m, theta[j], &Q);
    for (int j = 0; j <= k; j++) combine(old, &Q, j, kept.V[j]);
    for (int i = 0; i < k; i++)
        for (int j = 0; j < k; j++) kept.T.at[i][j] = T.at[i][j];
    add(kept.r, T.at[k][k - 1], kept.V[k]);
    add(kept.r, Q.at[m - 1][k - 1], old->r);
    return kept;
}

/* Column j of VS misses being an eigenvector by |Ux - theta x| = |r| |S[m - 1][j]|. */
static int has_converged(const lanczos *basis, const matrix *S) {
    const double tolerance = 1e-10;
    for (int j = 0; j < k; j++)
        if (norm(basis->r) * fabs(S->at[m - 1][j]) > tolerance) return 0;
    return 1;
}

/* UH = H diag(theta) for the k largest theta, with the columns H[j]. Returns the restarts made. */
static int leading_eigenvectors(const woodbury *U, vector H[k], double theta[m]) {
    lanczos basis = {0};
    matrix S;
    for (int i = 0; i < n; i++) basis.r[i] = uniform() - 0.5;
    for (int j = 0; j < k; j++) lanczos_step(U, &basis, j);
    int restarts = 0;
    for (;;) {
        for (int j = k; j < m; j++) lanczos_step(U, &basis, j);
        diagonalize(basis.T, theta, &S);
        if (has_converged(&basis, &S)) break;
        basis = restart(&basis, theta);
        restarts++;
    }
    for (int j = 0; j < k; j++) combine(&basis, &S, j, H[j]);
    return restarts;
}

/* ==== Step 5: k-means++ (Arthur and Vassilvitskii, 2007) ====================================== */

/* Node i is the point (H[0][i], ..., H[k - 1][i]). */
typedef struct clustering {
    double center[k][k];
    int label[n];
    vector distance; /* squared, from each point to its center */
    double cost;     /* their sum */
} clustering;

/* Gives each point to the nearest of the first `count` centers. */
static void assign(vector H[k], int count, clustering *trial) {
    trial->cost = 0;
    for (int i = 0; i < n; i++) {
        trial->distance[i] = HUGE_VAL;
        for (int c = 0; c < count; c++) {
            double distance = 0;
            for (int j = 0; j < k; j++) distance += pow(H[j][i] - trial->center[c][j], 2);
            if (distance >= trial->distance[i]) continue;
            trial->distance[i] = distance;
            trial->label[i] = c;
        }
        trial->cost += trial->distance[i];
    }
}

/* A point, drawn with a chance in proportion to its squared distance from the centers so far. */
static int draw_far_point(const clustering *trial) {
    double rest = uniform() * trial->cost;
    for (int i = 0; i < n - 1; i++) {
        rest -= trial->distance[i];
        if (rest < 0) return i;
    }
    return n - 1;
}

static void seed_centers(vector H[k], clustering *trial) {
    for (int c = 0; c < k; c++) {
        const int i = c == 0 ? (int)(uniform() * n) : draw_far_point(trial);
        for (int j = 0; j < k; j++) trial->center[c][j] = H[j][i];
        assign(H, c + 1, trial);
    }
}

/* Moves each center to the mean of its points. */
static void move_centers(vector H[k], clustering *trial) {
    for (int c = 0; c < k; c++) {
        vector is_member;
        for (int i = 0; i < n; i++) is_member[i] = trial->label[i] == c;
        const double size = dot(is_member, is_member);
        if (size == 0) continue;
        for (int j = 0; j < k; j++) trial->center[c][j] = dot(is_member, H[j]) / size;
    }
}

/* Lloyd's rounds lower the cost only to a local minimum, so the best of several starts is kept. */
static clustering kmeans(vector H[k]) {
    enum { STARTS = 10 };
    clustering best = {.cost = HUGE_VAL};
    for (int start = 0; start < STARTS; start++) {
        clustering trial = {0};
        double cost_before;
        seed_centers(H, &trial);
        do {
            cost_before = trial.cost;
            move_centers(H, &trial);
            assign(H, k, &trial);
        } while (trial.cost < cost_before);
        if (trial.cost < best.cost) best = trial;
    }
    return best;
}

/* ==== The result ============================================================================== */

/* A cluster's balance is its smallest group count over its largest. 1 is perfect. */
static double average_balance(const int label[n]) {
    double count[k][h] = {{0}};
    double sum = 0;
    for (int i = 0; i < n; i++) count[label[i]][group_of(i)]++;
    for (int c = 0; c < k; c++) {
        double smallest = n, largest = 1;
        for (int s = 0; s < h; s++) smallest = fmin(smallest, count[c][s]);
        for (int s = 0; s < h; s++) largest = fmax(largest, count[c][s]);
        sum += smallest / largest;
    }
    return sum / k;
}

static void print_labels(const int label[n]) {
    for (int s = 0; s < h; s++) {
        printf("labels in group %d: ", s);
        for (int i = 0; i < n; i++)
            if (group_of(i) == s) printf("%d", label[i]);
        printf("\n");
    }
}

int main(void) {
    static sparse W;
    static woodbury U;
    vector H[k];
    double theta[m];
    plant_graph(&W);
    form_F(U.F);

    form_G(&W, &U.G);                                               /* step 1 */
    for (int s = 0; s < h - 1; s++) multiply(&U.G, U.F[s], U.M[s]); /* step 2 */
    cholesky(U.F, U.M, U.R);                                        /* step 3 */
    const int restarts = leading_eigenvectors(&U, H, theta);        /* step 4 */
    const clustering result = kmeans(H);                            /* step 5 */

    printf("eigenvalues of U:");
    for (int j = 0; j < k; j++) printf(" %.10f", theta[j]);
    printf("\nrestarts of Lanczos: %d\n", restarts);
    print_labels(result.label);
    printf("average balance: %.2f\n", average_balance(result.label));
    return 0;
}
