package dev.tack.service.session;

import dev.tack.io.request.PairReader;
import dev.tack.mdp.Mdp;
import dev.tack.problem.DecisionProblem;
import dev.tack.service.storage.Catalogue;
import dev.tack.service.storage.MdpSummary;

/** A registered MDP in memory, with what all its sessions share. */
public record LoadedMdp(
    MdpSummary summary,
    DecisionProblem problem,
    PairReader reader,
    DecisionProblem.Footprint footprint) {
  public Mdp declared() {
    return problem.mdp();
  }

  /** An estimate of its memory. */
  public long bytes() {
    return footprint.bytes();
  }

  public Catalogue.NewMdp toStore() {
    return new Catalogue.NewMdp(summary, problem.definition());
  }
}
