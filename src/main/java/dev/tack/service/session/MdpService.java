package dev.tack.service.session;

import dev.tack.formula.Parameters;
import dev.tack.io.request.ParameterOptions;
import dev.tack.mdp.InvalidInputException;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.SizeLimits;
import dev.tack.mdp.Suggestions;
import dev.tack.mdp.Words;
import dev.tack.numeric.Checkup;
import dev.tack.problem.DecisionProblem;
import dev.tack.problem.Definition;
import dev.tack.problem.Description;
import dev.tack.problem.RoundProblem;
import dev.tack.round.Costs;
import dev.tack.round.Input;
import dev.tack.service.limits.HeapUse;
import dev.tack.service.limits.Limits;
import dev.tack.service.limits.MemoryBudget;
import dev.tack.service.limits.Refusal;
import dev.tack.service.storage.Catalogue;
import dev.tack.service.storage.MdpSummary;
import java.time.Instant;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Registers, finds and deletes MDPs, and plans on them. */
@Service
public class MdpService {

  private final Catalogue catalogue;
  private final SessionCache cache;
  private final MemoryBudget budget;
  private final Limits limits;

  /** Of several requests that need a stored MDP, one analyses it. */
  private final Object[] loading = Stream.generate(Object::new).limit(64).toArray();

  MdpService(Catalogue catalogue, SessionCache cache, MemoryBudget budget, Limits limits) {
    this.catalogue = catalogue;
    this.cache = cache;
    this.budget = budget;
    this.limits = limits;
  }

  /** Analyses and stores an MDP, unless an earlier attempt did. */
  public Created<LoadedMdp> register(
      RequestIdentity request, @Nullable String name, Definition mdp) {
    if (!request.repeats(catalogue::mdpRequestHash)) {
      LoadedMdp loaded = analyse(request.id(), name, mdp);
      if (catalogue.insertMdp(loaded.toStore(), request.requestHash())) {
        return new Created<>(loaded, false);
      }
      request.repeats(catalogue::mdpRequestHash);
    }
    return new Created<>(get(request.id()), true);
  }

  /** Analyses a new MDP without storing it. */
  public LoadedMdp analyse(UUID id, @Nullable String name, Definition mdp) {
    limits.requireName(name);
    LoadedMdp loaded = analyse(id, name, Created.now(), mdp, limits.input().mdp());
    limits.requireRoom("The MDP with its factorisation", loaded.bytes());
    return cache.add(loaded);
  }

  private LoadedMdp analyse(
      UUID id, @Nullable String name, Instant createdAt, Definition definition, SizeLimits sizes) {
    try (MemoryBudget.Scope scratch = budget.open()) {
      definition
          .analysed()
          .ifPresent(
              table -> budget.reserve(HeapUse.ofAnalysis(table, limits.input().mdp().unrolled())));
      DecisionProblem problem = definition.analyse(sizes.announcingTo(budget::reserve));
      Description described = problem.describe();
      return new LoadedMdp(
          new MdpSummary(
              id, name, createdAt, problem.kind(), described.states(), described.pairs()),
          problem,
          problem.footprint());
    }
  }

  /** A model with other values for its parameters, which is not stored. */
  public LoadedMdp with(LoadedMdp loaded, ParameterOptions set) {
    String source = loaded.problem().definition().source();
    if (set.set() != null && source == null) {
      throw new InvalidInputException(
          "set is for a model of formulas that has parameters. Leave it out.");
    }
    if (set.set() == null || source == null) {
      return loaded;
    }
    SizeLimits sizes = limits.input().mdp().announcingTo(budget::reserve);
    LoadedMdp other =
        analyse(
            loaded.summary().id(),
            null,
            Created.now(),
            Definition.of(source, set.values(), sizes),
            sizes);
    budget.reserve(other.bytes());
    return other;
  }

  /**
   * A session's change of parameters, as an input. It refuses values that the model or the memory
   * cannot take, and reserves what the learner will need under them.
   */
  Input.Context changeOfParameters(LiveSession session, Map<String, Double> given) {
    DecisionProblem problem = session.mdp().problem();
    double[] values = problem.parameters().read(given);
    if (given.isEmpty()) {
      throw new InvalidInputException(
          "The body names no parameter. " + Suggestions.advice("", problem.parameters().names()));
    }
    return Parameters.blame(
        given,
        () -> {
          DecisionProblem changed =
              problem.under(
                  Parameters.merged(values, session.machine().parameters()),
                  limits.input().mdp().announcingTo(budget::reserve));
          long bytes =
              HeapUse.padded(
                  changed.engine(session.info().settings()).bytes(), changed.footprint());
          limits.requireRoom("The session", bytes);
          budget.reserve(bytes);
          return Input.Context.of(session.machine().round(), null, null).setting(values);
        });
  }

  /** Finds an MDP by its id, or by the word {@code latest}. */
  public LoadedMdp get(String id) {
    return get(resolve(id));
  }

  LoadedMdp get(UUID id) {
    MdpSummary stored = catalogue.mdp(id).orElseThrow(() -> Refusal.notFound("MDP", id));
    LoadedMdp cached = cache.mdp(stored);
    if (cached != null) {
      return cached;
    }
    synchronized (loading[Math.floorMod(id.hashCode(), loading.length)]) {
      cached = cache.mdp(stored);
      return cached != null ? cached : cache.add(load(stored));
    }
  }

  /**
   * It is never called off, or a model that takes longer than its clients wait would never load.
   */
  private LoadedMdp load(MdpSummary stored) {
    try (MemoryBudget.Scope scratch = budget.open();
        Checkup.Scope unwatched = Checkup.of(() -> {})) {
      budget.reserve(100L * stored.pairCount() + 100L * stored.stateCount());
      Definition mdp =
          catalogue.mdpContent(stored.id()).orElseThrow(() -> Refusal.notFound("MDP", stored.id()));
      return analyse(stored.id(), stored.name(), stored.createdAt(), mdp, SizeLimits.NONE);
    }
  }

  /** See {@link RoundProblem#plan}. */
  public RoundProblem.Planned plan(
      LoadedMdp loaded, Costs costs, double @Nullable [] start, boolean withValues) {
    Mdp mdp = loaded.declared();
    budget.reserve(
        HeapUse.ofRound(
            8L * (5L * mdp.pairs() + 2L * mdp.states().size()) * mdp.steps(), loaded.footprint()));
    return loaded.rounds().plan(costs, start, withValues);
  }

  private UUID resolve(String id) {
    return Ids.resolve(
        "MDP", id, () -> catalogue.mdps(0, 1).stream().findFirst().map(MdpSummary::id));
  }

  /** Newest first. */
  public Page<MdpSummary> list(Page.Request page) {
    var found = catalogue.mdps(page.page(), page.size());
    return page.of(found.getContent(), found.getTotalElements());
  }

  /** Refuses while a session uses the MDP. */
  public void delete(String id) {
    UUID key = resolve(id);
    if (catalogue.mdp(key).isEmpty()) {
      throw Refusal.notFound("MDP", id);
    }
    if (!catalogue.deleteMdp(key)) {
      throw new Refusal(
          Refusal.Reason.CONFLICT,
          "The MDP is in use. Delete its sessions first: "
              + Words.quote(catalogue.sessionsOf(key).stream().map(UUID::toString).toList())
              + ".");
    }
    cache.forgetMdp(key);
  }
}
