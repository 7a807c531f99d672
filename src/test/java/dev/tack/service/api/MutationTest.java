package dev.tack.service.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tack.support.Http;
import dev.tack.support.RunningService;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeded damage to good bodies never gives a 500, and a refusal never changes a session. */
class MutationTest {
  private static final int TRIES = Integer.getInteger("mutations", 80);
  private static final Pattern TOKEN = Pattern.compile("\"[^\"]*\"|[-\\w.]+|[^\\s]|\\n");
  private static final List<String> SPARE =
      List.of(
          "null",
          "true",
          "0",
          "-1",
          "1",
          "2",
          "0.5",
          "1e308",
          "-1e249",
          "1e-320",
          "2147483647",
          "99999999999999999999",
          "\"\"",
          "\"home\"",
          "\"work\"",
          "\"\\u0000\"",
          "\"\\ud800\"",
          "[]",
          "{}",
          "[[]]",
          "[null]",
          "[[[[1]]]]",
          "{\"home\":{}}",
          ",",
          "\"",
          "\n",
          "");

  private final Http http = RunningService.shared();

  static Stream<Arguments> bodies() {
    return Stream.of(
        Arguments.of(
            "POST",
            "/mdps",
            "{'horizon':3,'discount':0.9,'states':['home','bridge','work'],"
                + RunningService.COMMUTE.substring(1)),
        Arguments.of(
            "POST",
            "/mdps",
            "{'P':{'0':{'0':[[0.5,0,1,false],[0.5,1,0,true]]},'1':{'0':[[1,0,1,false]]}},'start':{'0':1}}"),
        Arguments.of(
            "POST",
            "/mdps",
            "{'P':[[[1,0],[1,0]],[[0.5,0.5],[0,1]]],'R':[[1,0],[0,3]],'axes':'action,state,next','actions':['a','b']}"),
        Arguments.of(
            "POST",
            "/mdps",
            "state,action,next,probability,reward\ns,a,s,0.5,1\ns,a,t,0.5,1\nt,a,s,1,2\n"),
        Arguments.of(
            "POST",
            "/sessions",
            "{'name':'n','algorithm':'optimistic-codo-reps','rounds':9,'tuning':'experiment','lossRange':[0,9],'diameter':3,'play':'sample','seed':1,'hint':[1,2,3],'mdp':"
                + RunningService.COMMUTE
                + "}"),
        Arguments.of(
            "POST",
            "/sessions",
            "{'algorithm':'redo-reps','rounds':9,'mixingTime':2,'lossRange':[0,9],'mdp':{'P':[[[0,1],[1,0]]]}}"),
        Arguments.of("POST", "MDP/plan", "{'loss':[[1,2,0],[0,0,3]]}"),
        Arguments.of(
            "POST",
            "SESSION/losses",
            "{'loss':{'home':{'bridge':1,'ferry':2}},'defaultLoss':3,'hint':[1,2,3]}"),
        Arguments.of(
            "POST",
            "SESSION/losses/batch",
            "{'losses':[[1,2,3],[[1,2],[3]]],'hints':[null,[1,2,3]]}"),
        Arguments.of(
            "POST",
            "SESSION/losses/batch",
            "home:bridge;home:ferry;bridge:drive\n1;2,5;3\n4;5;6\n"),
        Arguments.of("PUT", "SESSION/hint", "{'round':3,'hint':[1,2,3]}"),
        Arguments.of(
            "POST",
            "SESSION/regret",
            "{'policies':[{'from':1,'policy':[1,0,1]},{'from':2,'policy':{'home':{'ferry':1}}}]}"),
        Arguments.of(
            "POST",
            "SESSION/replays",
            "{'algorithm':'ssp-o-reps','lossRange':[0,9],'minLoss':1,'rounds':5}"),
        Arguments.of("POST", "/sessions/import", "EXPORT"));
  }

  @ParameterizedTest(name = "{index} {1}")
  @MethodSource("bodies")
  void survivesDamage(String method, String route, String body) {
    String session = http.session("{'mdp':" + RunningService.COMMUTE + "}");
    http.post(session + "/losses/batch", "{'losses':[[1,2,3],[3,2,1]]}").succeeded();
    String path =
        "/api/v1"
            + route
                .replace("SESSION", session)
                .replace("MDP", "/mdps/" + http.get(session).ok().get("mdpId").asString());
    String good =
        body.equals("EXPORT") ? http.get(session + "/export").text() : body.replace('\'', '"');
    String type = good.startsWith("{") ? "application/json" : "text/csv";
    http.send(method, path, good.getBytes(UTF_8), type).succeeded();
    SplittableRandom random = new SplittableRandom(body.hashCode());
    String before = http.get(session).text();
    int refused = 0;
    for (int attempt = 0; attempt < TRIES; attempt++) {
      byte[] damaged = damage(good, random);
      Http.Reply reply = http.send(method, path, damaged, type);
      assertThat(reply.status())
          .as("%s%n%s", new String(damaged, UTF_8), reply.text())
          .isLessThan(500);
      String after = http.get(session).text();
      if (reply.status() >= 400) {
        refused++;
        assertThat(reply.refused(reply.status()).text())
            .doesNotContain("Exception", "java.", "jackson");
        assertThat(after).isEqualTo(before);
      } else {
        assertThat(reply.text() + after).doesNotContain("\"NaN\"", "Infinity\"");
      }
      before = after;
    }
    assertThat(refused).isPositive();
  }

  private static byte[] damage(String good, SplittableRandom random) {
    if (random.nextInt(6) == 0) {
      byte[] bytes =
          Arrays.copyOf(
              good.getBytes(UTF_8),
              random.nextBoolean() ? good.length() : random.nextInt(1, good.length()));
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt(256);
      return bytes;
    }
    List<String> tokens =
        new ArrayList<>(TOKEN.matcher(good).results().map(MatchResult::group).toList());
    for (int changes = random.nextInt(1, 3); changes > 0; changes--) {
      int at = random.nextInt(tokens.size());
      // Most damage goes to values, since broken syntax is caught early.
      for (int again = 0; again < 8 && tokens.get(at).matches("[\\[\\]{}:,;]"); again++) {
        at = random.nextInt(tokens.size());
      }
      tokens.set(
          at,
          random.nextInt(4) == 0
              ? tokens.get(random.nextInt(tokens.size()))
              : SPARE.get(random.nextInt(SPARE.size())));
    }
    return String.join("", tokens).getBytes(UTF_8);
  }
}
