package dev.tack.session;

import dev.tack.format.PairReader;
import dev.tack.mdp.Model;
import dev.tack.projection.Polytope;
import dev.tack.storage.Catalogue;
import dev.tack.storage.MdpSummary;

/**
 * A registered MDP in memory, with the analysis that all its sessions share.
 *
 * @param bytes an estimate of its memory
 */
public record LoadedMdp(MdpSummary summary, Polytope polytope, PairReader reader, long bytes) {
  public Model model() {
    return polytope.model();
  }

  public Catalogue.NewMdp toStore() {
    return new Catalogue.NewMdp(summary, model().mdp());
  }
}
