package dev.tack.service.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tack.support.RunningService;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.openapitools.client.ApiClient;
import org.openapitools.client.ApiException;
import org.openapitools.client.api.HistoryApi;
import org.openapitools.client.api.MdpsApi;
import org.openapitools.client.api.RoundsApi;
import org.openapitools.client.api.SessionsApi;
import org.openapitools.client.model.BatchRequest;
import org.openapitools.client.model.LossRequest;
import org.openapitools.client.model.MdpRequest;
import org.openapitools.client.model.MdpResponse;
import org.openapitools.client.model.PairValues;
import org.openapitools.client.model.RoundResponse;
import org.openapitools.client.model.SessionRequest;
import org.openapitools.client.model.Start;
import org.openapitools.client.model.TransitionRow;

/** A client that openapi-generator made from openapi.yaml drives a session. */
class GeneratedClientTest {
  @Test
  void drivesASession() throws ApiException, IOException {
    ApiClient client = new ApiClient();
    client.updateBaseUri(RunningService.shared().url());
    List<TransitionRow> rows =
        Stream.of("road", "rail")
            .map(action -> new TransitionRow().state("depot").action(action).next("port"))
            .toList();
    MdpResponse mdp =
        new MdpsApi(client)
            .registerMdp(
                new MdpRequest().transitions(rows).start(new Start("depot")).goals(List.of("port")),
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null);
    assertThat(mdp.getPairs().get(1).getAction()).isEqualTo("rail");

    SessionsApi sessions = new SessionsApi(client);
    String id =
        sessions
            .createSession(
                new SessionRequest().mdpId(mdp.getId().toString()).algorithm("greedy"),
                "generated",
                null)
            .getId()
            .toString();
    RoundsApi rounds = new RoundsApi(client);
    RoundResponse first =
        rounds.closeRound(
            id, new LossRequest().round(1L).loss(new PairValues(List.of(1.0, 3.0))), "array", null);
    assertThat(first.getPolicy().getListDouble()).containsExactly(1.0, 0.0);
    PairValues named = new PairValues(Map.of("depot", Map.of("road", 5.0, "rail", 2.0)));
    RoundResponse second =
        rounds.closeRound(id, new LossRequest().round(first.getRound()).loss(named), null, null);
    assertThat(second.getPolicy().getMapStringMapStringDouble().get("depot"))
        .containsEntry("rail", 1.0);
    assertThat(
            rounds
                .closeRounds(
                    id,
                    new BatchRequest().losses(List.of(named, named)),
                    null,
                    null,
                    null,
                    null,
                    null,
                    null,
                    null,
                    null,
                    null,
                    null,
                    null,
                    null,
                    null,
                    null,
                    null,
                    null,
                    null,
                    null,
                    null,
                    "none",
                    null,
                    null)
                .getExpectedLosses())
        .containsExactly(2.0, 2.0);

    assertThat(rounds.drawAction(id, "depot", null).getAction()).isEqualTo("rail");
    assertThat(new HistoryApi(client).getRegret(id, null, null).getBestFixed().getRegret())
        .isEqualTo(2);
    assertThatThrownBy(
            () -> rounds.closeRound(id, new LossRequest().round(1L).loss(named), null, null))
        .isInstanceOf(ApiException.class)
        .hasMessageContaining("open round is 5");
    sessions.deleteSession(id);
  }
}
