package dev.tack.service.session;

import static java.util.Objects.requireNonNullElse;

import dev.tack.learn.engine.Machine;
import dev.tack.mdp.InvalidInputException;
import dev.tack.service.storage.EventLog;
import dev.tack.service.storage.LogWriter;
import dev.tack.service.storage.RequestKey;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Makes changes to sessions so that a retry under the same idempotency key changes nothing more.
 */
@Component
class KeyedWrites {
  /**
   * A change at a round: the one that an earlier attempt under the same key began at, if there was
   * one.
   */
  interface Change<T> {
    T apply(SessionGate.Transaction transaction, long round, boolean retried);
  }

  private final SessionGate gate;
  private final EventLog log;
  private final LogWriter writer;

  KeyedWrites(SessionGate gate, EventLog log, LogWriter writer) {
    this.gate = gate;
    this.log = log;
    this.writer = writer;
  }

  /**
   * See {@link SessionGate#write}.
   *
   * @param given the round that the request names; null for the open one
   */
  <T> T write(
      LiveSession session,
      RequestIdentity request,
      @Nullable Long given,
      int steps,
      Predicate<Machine> trusts,
      Change<T> change) {
    if (given != null && given < 1) {
      throw new InvalidInputException("round is " + given + ". Rounds count from 1.");
    }
    return gate.write(
        session,
        steps,
        trusts,
        transaction -> {
          long replayed = session.info().replayRounds();
          if (replayed > 0 && session.engine().rounds().moves() < replayed) {
            throw transaction.wrongRound(
                "This session takes rounds of its own only once its replay of "
                    + replayed
                    + " rounds is done.");
          }
          long round = requireNonNullElse(given, session.machine().round());
          Optional<RequestKey> earlier = earlierAttempt(transaction, request, round);
          T answer =
              change.apply(
                  transaction, earlier.map(RequestKey::round).orElse(round), earlier.isPresent());
          if (transaction.isEmpty()) {
            writer.settle();
          }
          return answer;
        });
  }

  /**
   * What an earlier attempt stored under the request's key. If there was none, the key is stored
   * with this one.
   */
  private Optional<RequestKey> earlierAttempt(
      SessionGate.Transaction transaction, RequestIdentity request, long round) {
    String hash = request.requestHash();
    if (hash == null) {
      return Optional.empty();
    }
    Optional<RequestKey> earlier = log.requestKey(transaction.session.info().id(), request.id());
    if (earlier.isEmpty()) {
      transaction.remember(new RequestKey(request.id(), hash, round));
      return earlier;
    }
    // Another instance may have stored that attempt since this one last looked at the log.
    gate.catchUp(transaction);
    if (!earlier.get().requestHash().equals(hash)) {
      throw transaction.wrongRound(
          "This Idempotency-Key came with another request, for round "
              + earlier.get().round()
              + ". Use a new key.");
    }
    return earlier;
  }
}
