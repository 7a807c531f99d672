package dev.tack.learner;

import static java.util.Objects.requireNonNullElse;

import dev.tack.mdp.Model;
import dev.tack.projection.Floor;
import dev.tack.projection.Polytope;
import dev.tack.sparse.Lazy;
import dev.tack.sparse.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The shape of all the paper's algorithms: a pool of base learners under a meta-learner. */
final class Ensemble implements Strategy {
  /**
   * What sets one algorithm apart.
   *
   * @param switchingPrice τ + 1, charged for each unit that a base learner moves; or 0
   */
  record Design(
      List<BaseLearner> learners,
      Supplier<Floor> floor,
      Function<Memory, MetaLearner> meta,
      double switchingPrice,
      Map<String, Double> parameters,
      List<String> warnings) {}

  private final Model model;
  private final Settings settings;
  private final Design design;
  private final Supplier<Floor> floor;
  private final Pool pool;
  private final MetaLearner meta;
  private final Memory.Slot hint;
  private final Memory.Slot lastLoss;
  private final Memory.Slot hintError;
  private final Memory.Slot moved;
  private final Memory.Slot weights;
  private final Memory.Slot played;

  Ensemble(Polytope polytope, Settings settings, Design design, Memory memory) {
    this.settings = settings;
    this.design = design;
    model = polytope.model();
    floor = new Lazy<>(design.floor());
    pool = new Pool(polytope, design.learners(), memory);
    meta = design.meta().apply(memory);
    hint = memory.slot();
    lastLoss = memory.slot();
    hintError = memory.slot();
    moved = memory.slot();
    weights = memory.slot();
    played = memory.slot();
  }

  @Override
  public void start() {
    pool.startAtCentres(floor.get());
    meta.start();
    moved.set(new double[pool.size()]);
    if (optimistic()) {
      lastLoss.set(new double[model.live().pairs()]);
    }
  }

  @Override
  public void propose(long round, double @Nullable [] given) {
    if (optimistic()) {
      hint.set(given == null ? lastLoss.get() : settings.range().scale(model, given));
      pool.propose(floor.get(), hint.get());
    }
    weights.set(meta.weights(round, hintError.scalar(), predicted()));
    played.set(
        settings.play() == Play.SAMPLE
            ? pool.proposal(draw(round))
            : Vectors.mix(weights.get(), pool.proposals(), model.live().pairs()));
  }

  @Override
  public void learn(long round, double[] given) {
    double[] loss = settings.range().scale(model, given);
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
