package dev.tack.learn.paper;

import dev.tack.learn.meta.MetaLearner;
import dev.tack.learn.state.Slot;
import dev.tack.learn.state.StateStore;
import dev.tack.learn.strategy.BaseLearner;
import dev.tack.learn.strategy.FullStrategy;
import dev.tack.learn.strategy.KnownAhead;
import dev.tack.learn.strategy.Loss;
import dev.tack.learn.strategy.MirrorPool;
import dev.tack.mdp.Model;
import dev.tack.numeric.Lazy;
import dev.tack.numeric.Vectors;
import dev.tack.projection.Floor;
import dev.tack.projection.Polytope;
import dev.tack.round.Report;
import dev.tack.round.Round;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
  public record Design(
      List<BaseLearner> learners,
      Supplier<Floor> floor,
      Function<StateStore, MetaLearner> meta,
      double switchingPrice,
      Map<String, Double> parameters,
      List<String> warnings) {}

  private final Model model;
  private final PaperSettings settings;
  private final Design design;
  private final Supplier<Floor> floor;

  private final MirrorPool pool;
  private final MetaLearner meta;
  private final Slot hint;
  private final Slot lastLoss;
  private final Slot hintError;
  private final Slot moved;
  private final Slot weights;
  private final Slot played;

  public Ensemble(Polytope polytope, PaperSettings settings, Design design, StateStore state) {
    this.settings = settings;
    this.design = design;
    model = polytope.model();
    floor = new Lazy<>(design.floor());
    List<String> ids =
        IntStream.range(0, design.learners().size()).mapToObj(i -> "mirror/" + i).toList();
    pool = new MirrorPool(polytope, design.learners(), ids, true, state);
    meta = design.meta().apply(state.scope("meta"));
    hint = state.slot("hint");
    lastLoss = state.slot("lastLoss");
    hintError = state.slot("hintError");
    moved = state.slot("moved");
    weights = state.slot("weights");
    played = state.slot("played");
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
  public void decide(Round round, KnownAhead ahead) {
    Loss given = ahead.hint();
    if (optimistic()) {
      hint.set(given == null ? lastLoss.get() : settings.scale(given.live()));
      pool.propose(floor.get(), hint.get());
    }
    weights.set(meta.weights(round.number(), hintError.scalar(), predicted()));
    double[] measure =
        settings.samples()
            ? pool.proposal(draw(round.number()))
            : Vectors.mix(weights.get(), pool.proposals(), model.live().pairs());
    played.set(model.planner().exact(measure));
  }

  @Override
  public void learn(Round round, Loss given) {
    double[] loss = settings.scale(given.live());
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
    return pool.get(pool.size() - 1).hinted();
  }

  private double[] predicted() {
    double[] predicted = new double[pool.size()];
    Arrays.setAll(
        predicted, i -> pool.get(i).hinted() ? Vectors.dot(pool.proposal(i), hint.get()) : 0);
    return predicted;
  }

  private int draw(long round) {

    return Vectors.pick(
        weights.get(),
        0,
        pool.size(),
        new SplittableRandom(new SplittableRandom(settings.seed()).nextLong() + round)
            .nextDouble());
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
  public double[] weights() {
    return weights.get();
  }

  @Override
  public Report report(Round open) {
    Map<String, Double> parameters = new TreeMap<>(design.parameters());
    parameters.put("rounds", (double) settings.plannedRounds());
    parameters.put("baseLearners", (double) pool.size());
    parameters.put("lossUnit", settings.unit());
    if (optimistic()) {
      parameters.put("hintError", hintError.scalar());
    }
    return new Report(pool::describe, parameters, design.warnings(), Optional::empty);
  }

  @Override
  public int vectors() {
    return 4 + pool.size() * (optimistic() ? 3 : 2);
  }
}
