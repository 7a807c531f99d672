package dev.tack.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tack.io.history.HistoryReader;
import dev.tack.io.json.JsonInput;
import dev.tack.io.request.CostReader;
import dev.tack.io.request.MdpRequest;
import dev.tack.io.request.PairReader;
import dev.tack.io.shape.HistoryOptions;
import dev.tack.io.text.InputLimits;
import dev.tack.io.text.Text;
import dev.tack.mdp.Mdp;
import dev.tack.mdp.Model;
import dev.tack.mdp.SizeLimits;
import dev.tack.problem.TabularProblem;
import dev.tack.round.Batch;
import java.io.IOException;
import java.nio.charset.Charset;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files as people save them give the clean file's result, or a message that names the cause. */
class SavedFilesTest {
  private static final String MDP =
      """
      state,action,next,probability,loss
      Köln,a,Köln,0.5,3
      Köln,a,Bonn,0.5,3
      Bonn,a,Köln,1,0.25
      """;
  private static final String LOSSES = "Köln:a,Bonn:a\n1.5,2\n-3,0.125\n";
  private static final Model MODEL = Model.of(mdp(MDP.getBytes(UTF_8)));

  private static Mdp mdp(byte[] csv) {
    return MdpCsv.read(Text.of(csv, null), SizeLimits.NONE, ColumnMap.NONE, false)
        .builder()
        .build();
  }

  private static List<double[]> losses(byte[] csv) {
    return history(Text.of(csv, null)).entries().stream()
        .map(entry -> entry.costs().values())
        .toList();
  }

  private static Batch history(Text text) {
    return HistoryReader.read(
            text,
            new CostReader(new PairReader(new TabularProblem(MODEL))),
            HistoryOptions.NONE,
            null,
            InputLimits.NONE)
        .batch();
  }

  private static String header(String csv, UnaryOperator<String> change) {
    return change.apply(csv.substring(0, csv.indexOf('\n'))) + csv.substring(csv.indexOf('\n'));
  }

  static Stream<Arguments> layouts() {
    return Map.<String, UnaryOperator<String>>ofEntries(
            Map.entry("CRLF", csv -> csv.replace("\n", "\r\n")),
            Map.entry("CR", csv -> csv.replace("\n", "\r")),
            Map.entry("no last newline", String::strip),
            Map.entry("decimal commas", csv -> csv.replace(',', ';').replace('.', ',')),
            Map.entry(
                "quoted decimal commas", csv -> csv.replaceAll("(\\d+)\\.(\\d+)", "\"$1,$2\"")),
            Map.entry("a column of notes", csv -> "note," + csv.strip().replace("\n", "\nseen,")),
            Map.entry("tabs", csv -> csv.replace(',', '\t')),
            Map.entry(
                "quoted header",
                csv -> header(csv, line -> "\"" + line.replace(",", "\",\"") + "\"")),
            Map.entry("upper case", csv -> header(csv, line -> line.toUpperCase(Locale.ROOT))),
            Map.entry("spaces", csv -> csv.replace(",", " , ")),
            Map.entry("blank rows", csv -> "\n" + csv.replace("\n", "\n,,\n\n")),
            Map.entry("trailing delimiters", csv -> csv.replace("\n", ",,\n")),
            Map.entry("title", csv -> "Rhine, \"2024\n\n" + csv),
            Map.entry("Excel's sep line", csv -> "sep=;\n" + csv.replace(',', ';')),
            Map.entry("pandas' index", csv -> "," + csv.strip().replace("\n", "\n0,")),
            Map.entry(
                "pandas' index, saved twice",
                csv -> ",Unnamed: 0," + csv.strip().replace("\n", "\n0,0,")))
        .entrySet()
        .stream()
        .map(layout -> Arguments.of(layout.getKey(), layout.getValue()));
  }

  private static Stream<byte[]> encodings(String text) {
    Stream<byte[]> marked =
        Stream.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE")
            .map(name -> ("\uFEFF" + text).getBytes(Charset.forName(name)));
    return Stream.concat(
        marked,
        Stream.of("UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252")
            .map(name -> text.getBytes(Charset.forName(name))));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("layouts")
  void everyLayoutInEveryEncodingReadsAsTheCleanFile(String name, UnaryOperator<String> layout) {
    encodings(layout.apply(MDP))
        .forEach(
            csv ->
                assertThat(mdp(csv))
                    .as(name)
                    .usingRecursiveComparison()
                    .ignoringFields("warnings", "goals")
                    .isEqualTo(MODEL.mdp()));
    encodings(layout.apply(LOSSES))
        .forEach(
            csv ->
                assertThat(losses(csv))
                    .as(name)
                    .containsExactly(new double[] {1.5, 2}, new double[] {-3, 0.125}));
  }

  @Test
  void anAccentMatchesWhetherComposedOrNot() {
    String apart = Normalizer.normalize("Köln", Normalizer.Form.NFD);
    assertThat(mdp(MDP.replace("a,Köln,1", "a," + apart + ",1").getBytes(UTF_8)).states())
        .containsExactly("Köln", "Bonn");
    assertThat(losses(LOSSES.replace("Köln", apart).getBytes(UTF_8))).hasSize(2);
    assertThat(new TabularProblem(MODEL).naming().state("state", apart)).isZero();
  }

  @Test
  void whatIsLeftOutIsReported() {
    assertThat(
            String.join(
                " ",
                mdp("Title\nstate,action,next,loss,note\ns,a,s,,x".getBytes(UTF_8)).warnings()))
        .contains("'Title'", "'note'", "line 3");
    Text losses = Text.of("Title\nday,Köln:a,Bonn:a\nMon,1,2".getBytes(UTF_8), null);
    assertThat(String.join(" ", history(losses).warnings())).contains("'Title'", "'day'");
  }

  @Test
  void jsonComesInEveryEncoding() {
    encodings("{\"name\":\r\n\"Köln\"}")
        .forEach(
            json ->
                assertThat(
                        JsonInput.read(Text.of(json, null), InputLimits.NONE, MdpRequest.class)
                            .name())
                    .isEqualTo("Köln"));
  }

  @Test
  void aGuessedCodePageIsReportedAndADeclaredOneIsUsed() throws IOException {
    Charset cyrillic = Charset.forName("windows-1251");
    assertThat(Text.of("Омск".getBytes(cyrillic), null).warnings())
        .singleElement()
        .asString()
        .contains("charset");
    assertThat(Text.of("Омск".getBytes(cyrillic), cyrillic).reader().readLine()).isEqualTo("Омск");
    assertThatThrownBy(() -> Text.of(new byte[] {'P', 'K', 3, 4}, null))
        .hasMessageContaining("save it as CSV");
    assertThatThrownBy(() -> Text.of(new byte[] {(byte) 0xc3, (byte) 0xb6, ',', (byte) 0xf6}, null))
        .hasMessageContaining("mixes two");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          state,action,next,idoutcome/s,a,s,0/s,a,s,1     | 'idoutcome'
          state,action,then/s,a,s                           | no column 'next'
          state,action,next,probability/s,a,s,0,5         | line 2: it has 5 cells
          state,action,next,probability/s,a,s,50%         | line 2: column 'probability' is '50%'
          state,action,next//s,a,s/Total                  | line 4: column 'action' is empty
          state;action;next;loss/s;a;s;1.500/s;b;s;2,500    | thousands separator
          state;action;next;loss/s;a;s;1.500              | thousands separator
          state,action,next,loss/s,a,s,"1,500"            | thousands separator
          state,action,next/s,"a,s                        | unclosed quote
          state,action,next,loss,reward/s,a,s,1,1         | both
          state,action,next                               | no transitions
          """)
  void refusesADoubtfulMdpFile(String lines, String words) {
    assertThatThrownBy(() -> mdp(lines.replace('/', '\n').getBytes(UTF_8)))
        .hasMessageContaining(words);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          Köln:a,Bon:a/1,2                    | Did you mean 'Bonn:a'
          Köln:a/1                            | defaultLoss
          Köln:a,Bonn:a,Köln:a/1,2,3          | twice
          Köln:a,Bonn:a/1,2/1                 | line 3: column 'Bonn:a' is empty
          round,Köln:a,Bonn:a/1,1,2/3,1,2     | round is 3
          x,y/1,2                             | names no pair
          1,2,3                               | 2 pairs
          """)
  void refusesADoubtfulLossFile(String lines, String words) {
    assertThatThrownBy(() -> losses(lines.replace('/', '\n').getBytes(UTF_8)))
        .hasMessageContaining(words);
  }

  @Test
  void lossesWithoutAHeaderFollowThePairs() {
    assertThat(losses("1;2,5\n3;4\n".getBytes(UTF_8)))
        .containsExactly(new double[] {1, 2.5}, new double[] {3, 4});
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          from_state,action,to_state,probability,cost/a,x,b,1,2/b,x,a,1,3   | a b | 2 3
          `# state,action,next,prob,loss/a,x,b,1,2/b,x,a,1,3`               | a b | 2 3
          source,target,weight/a,b,2/b,a,3                                  | a b | 2 3
          s,a,s',p,r/0,0,1.0,1,2/1,0,0.0,1,3                                | 0 1 | -2 -3
          state,action,next,loss/0.0e+00,a,1.0e+00,2/1.0e+00,a,0.0e+00,3    | 0 1 | 2 3
          state,action,next,loss/0.0,a,0.5,2/0.5,a,0.0,3                    | 0.0 0.5 | 2 3
          state;action;next;loss/a;x;b;1.500/b;x;a;2,5                      | a b | 1500 2.5
          state,action,next,loss/a,x,b,"1,250.5"/b,x,a,1 000 000            | a b | 1250.5 1e6
          """)
  void readsOtherHeadersAndSpellings(String lines, String states, String losses) {
    Mdp mdp = mdp(lines.replace('/', '\n').getBytes(UTF_8));
    assertThat(String.join(" ", mdp.states())).isEqualTo(states);
    assertThat(mdp.baseLoss())
        .containsExactly(
            Stream.of(losses.split(" ", -1)).mapToDouble(Double::parseDouble).toArray());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "date,state,action,cost~2024-03-02,Bonn,a,0.125~2024-03-01,Köln,a,1.5~2024-03-02,Köln,a,-3~2024-03-01,Bonn,a,2",
        "round,state,action,reward~1,Köln,a,-1.5~1,Bonn,a,-2~2,Köln,a,3~2,Bonn,a,-0.125",
        "day,Köln:a,Bonn:a~2.3.2024,-3,0.125~1.3.2024,1.5,2",
        "day,Köln:a,Bonn:a~01/02/2024,1.5,2~02/02/2024,-3,0.125",
        "round,Köln:a,Bonn:a~0,1.5,2~1,-3,0.125"
      })
  void readsLossesInOtherShapes(String lines) {
    assertThat(losses(lines.replace('~', '\n').getBytes(UTF_8)))
        .containsExactly(new double[] {1.5, 2}, new double[] {-3, 0.125});
  }

  @Test
  void aFileWithoutAHeaderIsToldSo() {
    assertThatThrownBy(() -> mdp("home,ferry,work,1,25".getBytes(UTF_8)))
        .hasMessageContaining("no header");
  }
}
