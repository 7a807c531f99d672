package dev.tack.paper;

import static java.util.Objects.requireNonNullElse;

import dev.tack.learner.Expert;
import dev.tack.learner.Play;
import dev.tack.learner.Settings;
import dev.tack.mdp.Model;
import dev.tack.meta.MetaLearner;
import dev.tack.projection.Floor;
import dev.tack.projection.Polytope;
import dev.tack.sparse.Lazy;
import dev.tack.sparse.Vectors;
import dev.tack.state.Slot;
import dev.tack.state.StateStore;
import dev.tack.strategy.BaseLearner;
import dev.tack.strategy.Foresight;
import dev.tack.strategy.FullStrategy;
import dev.tack.strategy.Loss;
import dev.tack.strategy.MirrorPool;
import dev.tack.strategy.Round;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The shape of all the paper's algorithms: a pool of base learners under a meta-learner. */
public final class Ensemble implements FullStrategy {
  /**
   * What sets one algorithm apart.
   *
   * @param switchingPrice τ + 1, charged for each unit that a base learner moves; or 0
   */
  record Design(
      List<BaseLearner> learners,
      Supplier<Floor> floor,
      Function<StateStore, MetaLearner> meta,
      double switchingPrice,
      Map<String, Double> parameters,
      List<String> warnings) {}

  private final Model model;
  private final Settings settings;
  private final Design design;
  private final Supplier<Floor> floor;
  private final List<String> ids;
  private final MirrorPool pool;
  private final MetaLearner meta;
  private final Slot hint;
  private final Slot lastLoss;
  private final Slot hintError;
  private final Slot moved;
  private final Slot weights;
  private final Slot played;

  private Ensemble(Polytope polytope, Settings settings, Design design, StateStore state) {
    this.settings = settings;
    this.design = design;
    model = polytope.model();
    floor = new Lazy<>(design.floor());
    ids = IntStream.range(0, design.learners().size()).mapToObj(i -> "mirror/" + i).toList();
    pool = new MirrorPool(polytope, design.learners(), ids, true, state);
    meta = design.meta().apply(state.scope("meta"));
    hint = state.slot("hint");
    lastLoss = state.slot("lastLoss");
    hintError = state.slot("hintError");
    moved = state.slot("moved");
    weights = state.slot("weights");
    played = state.slot("played");
  }

  /** The paper's algorithm that the settings name. */
  public static Ensemble of(Polytope polytope, Settings settings, StateStore state) {
    Design design =
        switch (settings.algorithm()) {
          case O_REPS -> new HedgeDesigns(polytope, settings).oReps();
          case DO_REPS -> new HedgeDesigns(polytope, settings).doReps();
          case OPTIMISTIC_DO_REPS -> new HedgeDesigns(polytope, settings).optimisticDoReps();
          case REDO_REPS -> new HedgeDesigns(polytope, settings).redoReps();
          case CODO_REPS, OPTIMISTIC_CODO_REPS -> new SspDesigns(polytope, settings).codoReps();
          case SSP_O_REPS -> new SspDesigns(polytope, settings).sspOReps();
          case ADA_O_REPS -> new SspDesigns(polytope, settings).adaOReps();
          default ->
              throw new IllegalArgumentException(settings.algorithm() + " is not the paper's.");
        };
    return new Ensemble(polytope, settings, design, state);
  }

  @Override
  public void start(Round round) {
    pool.startAtCentres(floor.get());
    meta.start();
    moved.set(new double[pool.size()]);
    if (optimistic()) {
      lastLoss.set(new double[model.live().pairs()]);
    }
  }

  @Override
  public void decide(Round round, Foresight foresight) {
    Loss given = foresight.hint();
    if (optimistic()) {
      hint.set(given == null ? lastLoss.get() : settings.range().scale(model, given.live()));
      pool.propose(floor.get(), hint.get());
    }
    weights.set(meta.weights(round.number(), hintError.scalar(), predicted()));
    double[] measure =
        settings.play() == Play.SAMPLE
            ? pool.proposal(draw(round.number()))
            : Vectors.mix(weights.get(), pool.proposals(), model.live().pairs());
    played.set(model.planner().exact(measure));
  }

  @Override
  public void learn(Round round, Loss given) {
    double[] loss = settings.range().scale(model, given.live());
    double[][] proposals = pool.proposals();
    double[] losses = new double[pool.size()];
    Arrays.setAll(
        losses, i -> Vectors.dot(proposals[i], loss) + design.switchingPrice() * moved.get()[i]);
    meta.update(losses, predicted());
    pool.learn(floor.get(), loss, hint.get());
    if (optimistic()) {
      double[] error = loss.clone();
      Vectors.addScaled(error, -1, hint.get());
      double largest = Vectors.maxAbs(error);
      hintError.set(hintError.scalar() + largest * largest);
      lastLoss.set(loss);
    }
    if (design.switchingPrice() > 0) {
      moved.set(
          IntStream.range(0, pool.size())
              .mapToDouble(i -> Vectors.distance(proposals[i], pool.proposal(i)))
              .toArray());
    }
  }

  private boolean optimistic() {
    return settings.algorithm().takesHints();
  }

  private double[] predicted() {
    double[] predicted = new double[pool.size()];
    Arrays.setAll(
        predicted, i -> pool.get(i).hinted() ? Vectors.dot(pool.proposal(i), hint.get()) : 0);
    return predicted;
  }

  private int draw(long round) {
    long seed = requireNonNullElse(settings.seed(), 0L);
    return Vectors.pick(
        weights.get(),
        0,
        pool.size(),
        new SplittableRandom(new SplittableRandom(seed).nextLong() + round).nextDouble());
  }

  @Override
  public double[] occupancy() {
    return played.get();
  }

  @Override
  public double[] policy() {
    return model.live().policy(played.get());
  }

  @Override
  public List<String> expertIds() {
    return ids;
  }

  @Override
  public double[] weights() {
    return weights.get();
  }

  @Override
  public Expert expert(int index) {
    return pool.get(index).describe(weights()[index]);
  }

  @Override
  public Map<String, Double> parameters() {
    Map<String, Double> parameters = new TreeMap<>(design.parameters());
    parameters.put("rounds", (double) settings.plannedRounds());
    parameters.put("baseLearners", (double) pool.size());
    parameters.put("lossUnit", settings.range().unit(model));
    if (optimistic()) {
      parameters.put("hintError", hintError.scalar());
    }
    return parameters;
  }

  @Override
  public int vectors() {
    return 4 + pool.size() * (optimistic() ? 3 : 2);
  }

  @Override
  public List<String> warnings() {
    return design.warnings();
  }
}
