package dev.tack.service.session;

import dev.tack.formula.Parameters;
import dev.tack.round.Input;
import java.util.Map;
import java.util.UUID;
import org.springframework.stereotype.Service;

/** Changes a session's parameters. A change is an input in its log, like any other. */
@Service
public class ParameterService {
  private final SessionGate gate;
  private final KeyedWrites writes;
  private final MdpService mdps;

  ParameterService(SessionGate gate, KeyedWrites writes, MdpService mdps) {
    this.gate = gate;
    this.writes = writes;
    this.mdps = mdps;
  }

  /** Returns the values that all the parameters have afterwards. */
  public Map<String, Double> set(UUID id, RequestIdentity request, Map<String, Double> values) {
    return gate.with(
        id,
        session ->
            writes.write(
                session,
                request,
                null,
                1,
                machine -> false,
                (transaction, round, retried) -> {
                  if (!retried) {
                    Input change = mdps.changeOfParameters(session, values);
                    Parameters.blame(values, () -> transaction.apply(change));
                  }
                  return session
                      .mdp()
                      .under(session.machine().parameters())
                      .problem()
                      .definition()
                      .parameters();
                }));
  }
}
