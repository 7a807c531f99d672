package dev.tack.projection;

import dev.tack.api.Internal;
import dev.tack.api.PublicApi;
import dev.tack.mdp.Model;
import dev.tack.mdp.ModelKind;
import dev.tack.mdp.NotConvergedException;
import dev.tack.numeric.Lazy;
import dev.tack.numeric.Vectors;
import dev.tack.numeric.Workspaces;
import dev.tack.numeric.chain.Dynamics;
import dev.tack.numeric.sparse.Cholesky;
import dev.tack.numeric.sparse.Elimination;
import dev.tack.numeric.sparse.Graph;
import dev.tack.numeric.sparse.SparseMatrix;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The occupancy measures of one model, and the mirror step among them. The Hessian's pattern is
 * ordered and analysed once, on first use. It may be shared between threads and learners.
 */
@PublicApi
public final class Polytope {
  /** No limit on the expected length of an episode. */
  @Internal public static final double NO_CAP = Double.POSITIVE_INFINITY;

  /** With more Hessian terms than this for each entry of B, the Hessian is not assembled. */
  private static final int TERMS_PER_ENTRY = 40;

  /** Bounds on the Hessian's terms, which keep its assembly within tens to hundreds of MB. */
  private static final long ALWAYS_ASSEMBLED = 2_000_000;

  private static final long NEVER_ASSEMBLED = 16_000_000;

  /** A reference policy whose episodes are longer than this gives floors of no use. */
  private static final double LONGEST_REFERENCE = 1e150;

  /**
   * One entry of an iteration takes about as long as this many multiplications of a dense kernel.
   */
  private static final double FLOPS_PER_PRODUCT_ENTRY = 16;

  /** Beyond this many steps an episode, the Hessian's ridge hides how long episodes are. */
  private static final double RESOLVED_STEPS = 1 / Math.sqrt(Hessian.RIDGE);

  private final Model model;
  private final Lazy<Optional<Elimination>> pattern;
  private final Lazy<Workspaces<MirrorStep>> solvers;
  private final Lazy<double[]> reference;

  /** A bound on the expected steps of any policy, from the least chance that a step is the last. */
  private final double longest;

  public Polytope(Model model) {
    this(model, bytes -> {});
  }

  /** The analysis announces the bytes of each large block before it is allocated. */
  @Internal
  public Polytope(Model model, LongConsumer allocating) {
    this.model = model;
    longest =
        Vectors.sum(model.live().start()) / Arrays.stream(model.live().exit()).min().orElse(0);
    pattern = new Lazy<>(() -> analyse(model.live(), allocating));
    solvers = new Lazy<>(this::solvers);
    reference = new Lazy<>(() -> reference(model));
  }

  @Internal
  public Model model() {
    return model;
  }

  /**
   * The minimiser of ⟨q′,g⟩ + KL(q′‖q) over the flow constraints, the floor and, for an SSP, Σq′ ≤
   * cap. Each constraint holds to a relative residual of 1e-9.
   *
   * @throws NotConvergedException if that accuracy is not reached
   */
  @Internal
  public Point step(Point from, double[] g, Floor floor, double cap) {
    return solvers.get().with(solver -> solver.solve(from, g, floor, mass(cap)));
  }

  /** The measure of least Σ q ln q, where learners start. */
  @Internal
  public Point centre(Floor floor, double cap) {
    Point origin = origin();
    return step(origin, origin.q(), floor, cap);
  }

  /** A measure near the fast policy's that takes every pair. Finding it needs no mirror step. */
  @Internal
  public Point anyPoint() {
    double[] weights = model.planner().fast().occupancy().clone();
    Vectors.addScaled(weights, 1, reference());
    double[] q =
        Arrays.stream(model.planner().occupancy(model.live().policy(weights)))
            .map(value -> Math.max(value, Floor.TINY))
            .toArray();
    return new Point(q, Arrays.stream(q).map(StrictMath::log).toArray(), false);
  }

  @Internal
  public Floor noFloor() {
    return Floor.none(model.live().pairs());
  }

  /**
   * The floor α, lowered for each pair to a share of the {@link #reference}. With a share of at
   * most 1/2, a measure above it exists, in an SSP under any cap of at least F + 1.
   */
  @Internal
  public Floor floor(double alpha, double share) {
    return Floor.of(Arrays.stream(reference()).map(u -> Math.min(alpha, share * u)).toArray());
  }

  /**
   * The floor α on every pair if a measure above it is found under the cap, else {@code floor(α,
   * 1/2)}.
   */
  @Internal
  public Floor evenFloor(double alpha, double cap) {
    Floor even = Floor.of(Vectors.filled(model.live().pairs(), alpha));
    Point origin = origin();
    boolean feasible =
        alpha * origin.q().length
                < Math.min(
                    mass(cap),
                    model.kind() == ModelKind.LOOP_FREE ? model.longestEpisode() : NO_CAP)
            && solvers.get().with(solver -> solver.isFeasible(origin, origin.q(), even, mass(cap)));
    return feasible ? even : floor(alpha, 0.5);
  }

  private Point origin() {
    int pairs = model.live().pairs();
    return new Point(Vectors.filled(pairs, 1), new double[pairs], false);
  }

  /**
   * A cap that no policy can exceed is dropped. Beside long episodes it would be all but a sum of
   * the flow constraints, and Newton's equations would be singular. Only where those no longer tell
   * the length is it kept.
   */
  private double mass(double cap) {
    return model.kind() == ModelKind.INFINITE_HORIZON
        ? 1
        : cap >= longest && longest < RESOLVED_STEPS ? NO_CAP : cap;
  }

  /** The uniform policy's occupancy u; for an SSP, u/(2Σu). */
  @Internal
  public double[] reference() {
    return reference.get();
  }

  /** Whether Newton's equations are always factorised; otherwise iteration is tried first. */
  @Internal
  public boolean factorised() {
    return pattern
        .get()
        .filter(factor -> factor.isCheap(model.live().entryState().length))
        .isPresent();
  }

  /** The multiplications of one Newton iteration, roughly. */
  @Internal
  public double iterationCost() {
    double entries = model.live().entryState().length;
    return 10 * entries + pattern.get().map(Elimination::flops).orElse(100 * entries);
  }

  /** An estimate of the memory that the solvers take, known before they take it. */
  @Internal
  public long bytes() {
    Dynamics live = model.live();
    long entries = live.entryState().length;
    double density = SparseMatrix.density(live.firstEntry(), live.entryState());
    long shared = SparseMatrix.bytes(entries, density) + 4 * entries + 8L * live.pairs();
    if (pattern.get().isPresent()) {
      Elimination factor = pattern.get().get();
      // The assembly has an entry for each two of a pair's.
      shared +=
          SparseMatrix.bytes(FactoredHessian.Assembly.terms(live.firstEntry()), density * density)
              + 5L * factor.row().length;
    }
    return shared + Workspaces.poolBytes(solverBytes());
  }

  private long solverBytes() {
    return 88L * model.live().pairs()
        + 64L * model.live().states()
        + pattern.get().map(Cholesky::bytes).orElse(0L);
  }

  private static Optional<Elimination> analyse(Dynamics live, LongConsumer allocating) {
    long entries = live.entryState().length;
    long terms = FactoredHessian.Assembly.terms(live.firstEntry());
    if (terms > Math.min(NEVER_ASSEMBLED, Math.max(ALWAYS_ASSEMBLED, TERMS_PER_ENTRY * entries))) {
      return Optional.empty();
    }
    allocating.accept(16 * Math.min(terms, (long) live.states() * live.states()));
    return Optional.ofNullable(
            Elimination.ifAffordable(
                Graph.ofCliques(live.states(), live.firstEntry(), live.entryState()),
                entries,
                allocating))
        .map(Cholesky::arrange);
  }

  private Workspaces<MirrorStep> solvers() {
    Elimination factor = pattern.get().orElse(null);
    if (factor == null) {
      FlowMatrix matrix = FlowMatrix.of(model, IntStream.range(0, model.live().states()).toArray());
      return new Workspaces<>(
          () -> new MirrorStep(matrix, new IterativeHessian(matrix)), solverBytes());
    }
    FlowMatrix matrix = FlowMatrix.of(model, factor.position());
    FactoredHessian.Assembly assembly = FactoredHessian.Assembly.of(matrix, factor);
    Supplier<Hessian> factored = () -> new FactoredHessian(matrix, assembly);
    int budget = (int) (factor.flops() / (FLOPS_PER_PRODUCT_ENTRY * matrix.row().length));
    return new Workspaces<>(
        () ->
            new MirrorStep(
                matrix,
                factorised() ? factored.get() : new HybridHessian(matrix, factored, budget)),
        solverBytes());
  }

  /**
   * Where the uniform policy's episodes overflow, it is mixed with ever more of the fast policy.
   */
  private static double[] reference(Model model) {
    double[] uniform = model.live().uniformPolicy();
    double[] occupancy = model.planner().occupancy(uniform);
    if (model.kind() != ModelKind.SSP) {
      return occupancy;
    }
    double longest = LONGEST_REFERENCE;
    for (double share = 0.5;
        !(Vectors.sum(occupancy) <= Math.max(longest, 4 * model.hittingTime()));
        share /= 4) {
      longest = 0;
      double[] policy =
          Vectors.times(1 - share, model.live().deterministic(model.planner().fast().choice()));
      Vectors.addScaled(policy, share, uniform);
      occupancy = model.planner().occupancy(policy);
    }
    return Vectors.over(occupancy, 2 * Vectors.sum(occupancy));
  }
}
