package dev.afh.traces;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.afh.api.ChannelMap;
import dev.afh.io.InputException;
import dev.afh.link.Reception;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextTraceTest {
  private static final String CLEAN =
      "time_s,event,channel,tx,acked,map\n0,0,9,1,1,0000000600\n0.02,1,10,2,1,0000000600\n0.08,4,9,1,0,0000000e00\n0.1,5,11,1,1,0000000e00\n";

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  private Trace read(String text, String layout) throws IOException {
    return TraceFiles.read(folder, text.getBytes(UTF_8), layout, warnings::add);
  }

  private static List<String> rows(Trace trace) {
    Recording recording = trace.recording();
    return IntStream.range(0, recording.size())
        .mapToObj(
            row ->
                "%d %d ch%d %d/%d %s"
                    .formatted(
                        recording.timeline().timeMicros(row),
                        recording.timeline().counter(row),
                        recording.outcomes().channel(row),
                        recording.outcomes().acknowledged(row),
                        recording.outcomes().transmitted(row),
                        recording.maps().at(row).map(ChannelMap::toRanges).orElse("?")))
        .toList();
  }

  static Stream<byte[]> sameFileSavedOtherwise() {
    Stream<String> texts =
        Stream.of(
            CLEAN,
            "\uFEFF" + CLEAN.replace("\n", "\r\n"),
            CLEAN.replace("\n", "\r").strip(),
            CLEAN.replace(',', ';').replace('.', ','),
            CLEAN.replace(',', '\t'),
            CLEAN.replace("time_s,event", " Time (s) , EVENT").replace(",1,", ", 1 ,"),
            "Office, run 2\n\n" + CLEAN.replace("\n", "\n,,,,,\n\n"),
            CLEAN.replaceAll("[^,\n]+", "\"$0\""),
            CLEAN.replaceAll("(?m)^([^,]+),(.*)$", "$2,\"a, \"\"b\"\"\nc\",$1"),
            CLEAN.replace(",1,1,", ",TRUE,true,").replace("0000000600", "600"));
    return Stream.concat(
        texts.map(text -> text.getBytes(UTF_8)),
        Stream.of(
            CLEAN.getBytes(StandardCharsets.UTF_16),
            CLEAN.getBytes(StandardCharsets.UTF_16LE),
            ("Büro\n" + CLEAN).getBytes(StandardCharsets.ISO_8859_1)));
  }

  @ParameterizedTest
  @MethodSource("sameFileSavedOtherwise")
  void readsAnEventTraceHoweverItWasSaved(byte[] content) throws IOException {
    Trace trace = TraceFiles.read(folder, content, null, warnings::add);
    assertThat(warnings).allMatch(warning -> warning.contains("ignored: 'a, \"b\" c'"));
    assertThat(rows(trace))
        .containsExactly(
            "0 0 ch9 1/1 9-10",
            "20000 1 ch10 1/2 9-10",
            "80000 4 ch9 0/1 9-11",
            "100000 5 ch11 1/1 9-11");
    assertThat(trace.recording().timeline().interval()).hasMillis(20);
    assertThat(trace.recording().maps().updates()).hasValue(1);
    assertThat(TraceSummary.of(trace.recording()).missingEvents()).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      0.12,6,37,1,1,             | channel must be from 0 to 36, not 37
      0.12,6,9,1,2,              | acked must be from 0 to 1, not 2
      0.12,6,9,one,1,            | tx must be a whole number from 0 to 16383, not 'one'
      0.12,1.000,9,1,1,          | event must be a whole number
      NaN,6,9,1,1,               | time_s must be a number
      0.12,6,9,1,1,e000000000    | map e000000000 sets bits above channel 36
      0,12,6,9,1,1,0000000e00    | the row has 7 cells and the header 6
      """)
  void refusesABadRowAtItsLine(String row, String message) {
    assertThatThrownBy(() -> read(CLEAN + row + "\n", null))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("trace:6: " + message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0000000000", "0000000200", "0000000003", "1.00E+03"})
  void aMapThatCannotBeRightIsUnknown(String map) throws IOException {
    assertThat(rows(read(CLEAN + "0.12,6,9,1,1," + map + "\n", null)))
        .last()
        .isEqualTo("120000 6 ch9 1/1 ?");
    assertThat(warnings).singleElement().asString().contains("line 6", map);
  }

  @Test
  void aCutOffLastRowCostsOnlyItself() throws IOException {
    assertThat(rows(read(CLEAN + "0.12,6,1", null))).hasSize(4);
    assertThat(warnings).singleElement().asString().contains("cut off", "line 6");
  }

  @Test
  void aLastRowCutInsideItsMapIsNoUpdate() throws IOException {
    assertThat(rows(read(CLEAN + "0.12,6,9,1,1,00000006", null))).hasSize(4);
    assertThat(warnings).singleElement().asString().contains("cut off");
  }

  @Test
  void anEndlessLineIsRefused() {
    assertThatThrownBy(() -> read(CLEAN + "9".repeat(70_000), null))
        .hasMessageContaining("trace:6: the line is longer than 65,536");
  }

  @Test
  void takesTheLongestConnection() throws IOException {
    Trace trace = read("time_s,channel,acked,connection\n0,1,1,a\n0,2,1,b\n0.03,3,0,b\n", null);
    assertThat(rows(trace)).containsExactly("0 0 ch2 1/1 ?", "30000 1 ch3 0/1 ?");
    assertThat(warnings)
        .singleElement()
        .asString()
        .contains("'b' (2 events), 'a' (1 event)", "--connection");
  }

  @Test
  void aLayoutIsFoundInsideLinesAndNordicsCountsBecomePackets() throws IOException {
    Trace trace =
        read(
            """
        # log
        00> 001000,q,0,5,021848,2,0,1,0,-45
        00> 001000,v,0,170
        \u001B[0m00> 001060,q,0,6,021849,1,1,0,1,127
        """,
            "{time_ms},q,{_},{channel},{event},{crc_ok},{crc_error},{nak},{rx_timeout},{rssi_dbm}");
    assertThat(rows(trace)).containsExactly("0 0 ch5 1/2 ?", "60000 1 ch6 1/3 ?");
    assertThat(trace.recording().outcomes().reception(0))
        .isEqualTo(new Reception(OptionalInt.of(0), Optional.of(false), OptionalInt.of(-45)));
    assertThat(trace.recording().outcomes().reception(1))
        .isEqualTo(new Reception(OptionalInt.of(1), Optional.of(true), OptionalInt.empty()));
    assertThat(trace.skippedLines()).isEqualTo(2);
    assertThat(warnings).singleElement().asString().contains("line 1: '# log'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      {time_ms} {chanel} {acked}   | did you mean 'channel'?
      {time_ms} {channel}          | nothing says what was delivered
      {time_ms} {channel}{acked}   | touch
      {time_ms};{channel};{acked}  | no line contains the layout
      {channel} {time_ms} {acked}  | trace:1: channel must be from 0 to 36, not 1000; 2 of 2 lines
      {time_s} {channel} {acked}   | check the unit of its times
      """)
  void explainsALayoutThatDoesNotFit(String layout, String message) {
    assertThatThrownBy(() -> read("1000 5 1\n1020 6 0\n", layout))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      the counter wraps        | 65530 | 400     | 14    | 0     | 0
      a hole hides two wraps   | 0     | 2622040 | 30    | 131082 | 0
      the device reboots       | 500   | -5000   | 0     | 0     | 1
      the link reconnects      | 9000  | 1400    | 0     | 50    | 1
      the clock wraps          | 500   | -9000   | 520   | 0     | 0
      """)
  void joinsTwoStretchesOfALog(
      String name,
      int firstCounter,
      long secondMillis,
      int secondCounter,
      long missing,
      int warningCount)
      throws IOException {
    StringBuilder log = new StringBuilder();
    for (int i = 0; i < 40; i++) {
      log.append(10_000 + (i < 20 ? 20L * i : secondMillis + 20L * (i - 20)))
          .append(' ')
          .append((i < 20 ? firstCounter + i : secondCounter + i - 20) % 65_536)
          .append(" 5 1\n");
    }
    Recording recording = read(log.toString(), "{time_ms} {event} {channel} {acked}").recording();
    assertThat(TraceSummary.of(recording).missingEvents()).as(name).isEqualTo(missing);
    assertThat(recording.timeline().length()).hasMillis(20 * (40 + missing));
    assertThat(warnings).hasSize(warningCount);
  }

  @Test
  void findsTheIntervalUnderCoarseTimestamps() throws IOException {
    String log =
        IntStream.range(0, 20_000)
            .mapToObj(event -> event * 75 / 10_000 + " " + event + " 5 1\n")
            .collect(joining());
    assertThat(read(log, "{time_s} {event} {channel} {acked}").recording().timeline().interval())
        .hasNanos(7_500_000);
  }

  @Test
  void refusesRowsOutOfOrderAndAnAbsurdSpan() {
    String reversed =
        IntStream.range(0, 50)
            .mapToObj(i -> (50 - i) * 20 + " " + (50 - i) + " 5 1\n")
            .collect(joining());
    assertThatThrownBy(() -> read(reversed, "{time_ms} {event} {channel} {acked}"))
        .hasMessageContaining("not in order of time");
    assertThatThrownBy(() -> read(CLEAN + "1e9,6,9,1,1,\n", null))
        .hasMessageContaining("over 31 days");
  }
}
