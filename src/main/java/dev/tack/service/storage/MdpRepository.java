package dev.tack.service.storage;

import java.util.Optional;
import java.util.UUID;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.jpa.repository.Modifying;
import org.springframework.data.jpa.repository.Query;
import org.springframework.data.repository.CrudRepository;

/** The registered MDPs. One that came with an unfinished import is in no list. */
interface MdpRepository extends CrudRepository<MdpEntity, UUID> {
  String SUMMARY =
      "select new dev.tack.service.storage.MdpSummary(m.id, m.name, m.createdAt, m.model,"
          + " m.stateCount, m.pairCount) ";
  String LISTED =
      "from MdpEntity m where not exists (select 1 from SessionEntity s where s.mdpId = m.id and"
          + " s.requestHash = '"
          + SessionEntity.IMPORTING
          + "')";

  @Query(SUMMARY + "from MdpEntity m where m.id = :id")
  Optional<MdpSummary> findSummary(UUID id);

  @Query(
      value = SUMMARY + LISTED + " order by m.createdAt desc, m.id",
      countQuery = "select count(*) " + LISTED)
  Page<MdpSummary> findNewest(Pageable page);

  @Query("select m.requestHash from MdpEntity m where m.id = :id")
  Optional<String> findRequestHash(UUID id);

  /** Unlike {@code deleteById}, it does not load the content first. */
  @Modifying
  @Query("delete from MdpEntity m where m.id = :id")
  void remove(UUID id);
}
