package dev.tack.session;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.springframework.stereotype.Component;

/** The stored MDPs and sessions, without their rounds. */
@Component
class Catalogue {
  /** In place of an id, this names the newest MDP or session. */
  private static final String LATEST = "latest";

  private static final Pattern ID =
      Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

  private final Database database;

  Catalogue(Database database) {
    this.database = database;
  }

  UUID mdpId(String text) {
    return resolve("MDP", text, "select id from MdpEntity order by createdAt desc");
  }

  UUID sessionId(String text) {
    return resolve(
        "session",
        text,
        "select id from SessionEntity where not hidden and replayOf is null order by createdAt"
            + " desc");
  }

  private UUID resolve(String kind, String text, String newest) {
    if (ID.matcher(text).matches()) {
      return UUID.fromString(text);
    }
    List<UUID> found =
        text.equals(LATEST)
            ? database.read(
                manager -> manager.createQuery(newest, UUID.class).setMaxResults(1).getResultList())
            : List.of();
    return found.stream().findFirst().orElseThrow(() -> Refusal.notFound(kind, text));
  }

  MdpEntity mdp(UUID id) {
    return database
        .read(manager -> Optional.ofNullable(manager.find(MdpEntity.class, id)))
        .orElseThrow(() -> Refusal.notFound("MDP", id));
  }

  Optional<Instant> mdpCreatedAt(UUID id) {
    return select("select createdAt from MdpEntity where id = :id", Instant.class, id).stream()
        .findFirst();
  }

  int pairCount(UUID mdp) {
    return select("select pairCount from MdpEntity where id = :id", Integer.class, mdp).stream()
        .findFirst()
        .orElse(1);
  }

  Optional<SessionEntity> session(UUID id) {
    return select("from SessionEntity where id = :id and not hidden", SessionEntity.class, id)
        .stream()
        .findFirst();
  }

  /** The MDP of a session, even of a hidden one. */
  Optional<UUID> mdpOf(UUID session) {
    return select("select mdpId from SessionEntity where id = :id", UUID.class, session).stream()
        .findFirst();
  }

  /** Sessions whose import or deletion began before a moment and has not ended. */
  List<SessionEntity> hiddenSince(Instant moment) {
    return database.read(
        manager ->
            manager
                .createQuery(
                    "from SessionEntity where hidden and createdAt < :moment", SessionEntity.class)
                .setParameter("moment", moment)
                .getResultList());
  }

  boolean createdMdp(Creation creation) {
    return creation.requestHash() != null
        && creation.repeats(
            select(
                "select requestHash from MdpEntity where id = :id", String.class, creation.id()));
  }

  boolean createdSession(Creation creation) {
    return creation.requestHash() != null
        && creation.repeats(
            select(
                "select requestHash from SessionEntity where id = :id and not hidden",
                String.class,
                creation.id()));
  }

  List<UUID> sessionsOf(UUID mdp) {
    return select("select id from SessionEntity where mdpId = :id", UUID.class, mdp);
  }

  Page<MdpSummary> mdps(Page.Request page) {
    return page(
        "select id, name, createdAt, model, stateCount, pairCount ",
        "from MdpEntity",
        MdpSummary.class,
        page);
  }

  Page<SessionEntity> sessions(Page.Request page) {
    return page("", "from SessionEntity where not hidden", SessionEntity.class, page);
  }

  private <T> Page<T> page(String select, String from, Class<T> type, Page.Request page) {
    return database.read(
        manager ->
            page.of(
                manager
                    .createQuery(select + from + " order by createdAt desc, id", type)
                    .setFirstResult(page.offset())
                    .setMaxResults(page.size())
                    .getResultList(),
                manager.createQuery("select count(*) " + from, Long.class).getSingleResult()));
  }

  private <T> List<T> select(String query, Class<T> type, UUID id) {
    return database.read(
        manager -> manager.createQuery(query, type).setParameter("id", id).getResultList());
  }

  /** False if a session still uses it. */
  boolean deleteMdp(UUID id) {
    return database.write(
        manager ->
            manager
                .createQuery("delete from MdpEntity where id = :id")
                .setParameter("id", id)
                .executeUpdate());
  }

  void update(UUID session, Consumer<SessionEntity> change) {
    database.write(
        manager ->
            Optional.ofNullable(manager.find(SessionEntity.class, session)).ifPresent(change));
  }

  /** Deletes a session with what is left of its log. False if a round came in meanwhile. */
  boolean deleteSession(UUID id) {
    return database.write(
        manager -> {
          EventLog.deleteAfter(manager, id, 0);
          EventLog.deleteCheckpoint(manager, id);
          manager
              .createQuery("delete from SessionEntity where id = :id")
              .setParameter("id", id)
              .executeUpdate();
        });
  }
}
