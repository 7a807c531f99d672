package dev.tack.service.session;

import dev.tack.io.request.PairReader;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.SizeLimits;
import dev.tack.problem.DecisionProblem;
import dev.tack.problem.RoundProblem;
import dev.tack.service.storage.Catalogue;
import dev.tack.service.storage.MdpSummary;

/** A registered model in memory, with what all its sessions share. */
public record LoadedMdp(
    MdpSummary summary, DecisionProblem problem, DecisionProblem.Footprint footprint) {
  /** It refuses if the model has no rounds. */
  public RoundProblem rounds() {
    return problem.withRounds();
  }

  public Mdp declared() {
    return rounds().mdp();
  }

  public PairReader reader() {
    return new PairReader(rounds());
  }

  /** This model under a session's values of its parameters, which have been checked. */
  LoadedMdp under(double[] parameters) {
    return new LoadedMdp(summary, problem.under(parameters, SizeLimits.NONE), footprint);
  }

  /** An estimate of its memory. */
  public long bytes() {
    return footprint.bytes();
  }

  public Catalogue.NewMdp toStore() {
    return new Catalogue.NewMdp(summary, problem.definition());
  }
}
