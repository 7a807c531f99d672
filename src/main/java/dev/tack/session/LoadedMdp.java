package dev.tack.session;

import dev.tack.format.PairReader;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Model;
import dev.tack.projection.Polytope;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A registered MDP in memory, with the analysis that all its sessions share. */
public record LoadedMdp(MdpSummary summary, Polytope polytope, PairReader reader)
    implements Resident {
  static LoadedMdp of(UUID id, @Nullable String name, Instant createdAt, Model model) {
    Mdp mdp = model.mdp();
    return new LoadedMdp(
        new MdpSummary(id, name, createdAt, model.kind().id(), mdp.states().size(), mdp.pairs()),
        new Polytope(model),
        new PairReader(model));
  }

  public Model model() {
    return polytope.model();
  }

  @Override
  public long bytes() {
    return model().bytes() + polytope.bytes();
  }
}
