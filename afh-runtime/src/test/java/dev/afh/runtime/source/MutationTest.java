package dev.afh.runtime.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.firmware.hci.Bytes;
import dev.afh.io.InputException;
import dev.afh.io.Place;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.source.replay.RecordedLink;
import dev.afh.runtime.source.replay.Replay;
import dev.afh.runtime.source.scenario.Scenarios;
import dev.afh.runtime.source.summary.TraceReport;
import dev.afh.traces.RecordedEvent;
import dev.afh.traces.Recording;
import dev.afh.traces.SyntheticCapture;
import dev.afh.traces.SyntheticCapture.Header;
import dev.afh.traces.SyntheticLink;
import dev.afh.traces.Texts;
import dev.afh.traces.Trace;
import dev.afh.traces.TraceFiles;
import java.io.IOException;
import java.io.Writer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Damages a good file of each kind at random. What comes of it must be usable, or a clear error.
 */
class MutationTest {
  private static final int ROUNDS = Integer.getInteger("afh.mutations", 300);
  private static final String LAYOUT =
      "{time_ms},q,{_},{channel},{event},{crc_ok},{nak},{rssi_dbm}";
  private static final List<String> SPLINTERS =
      List.of(
          "\"",
          "\n",
          ",",
          "-",
          "9999999999999",
          "e9",
          ".",
          "[",
          "{",
          "*a",
          "&a ",
          ": ",
          "\0",
          "0",
          "#");

  @TempDir Path folder;
  private final Set<List<Object>> used = new HashSet<>();

  static Stream<Arguments> files() throws Exception {
    SyntheticCapture capture = new SyntheticCapture(SyntheticCapture.ACCESS_ADDRESS, 210);
    capture.packets.removeIf(
        sent -> sent.event() > 10 && sent.event() % 100 > 5 && sent.event() % 100 < 88);
    String csv =
        IntStream.range(0, 30)
            .mapToObj(i -> "0.%03d,%d,%d,1,1,1fffffffff,20,-50,a\n".formatted(20 * i, i, i))
            .collect(
                joining(
                    "", "time_s,event,channel,tx,acked,map,interval_ms,rssi_dbm,connection\n", ""));
    String log =
        IntStream.range(0, 30)
            .mapToObj(i -> "00> %d,q,0,%d,%d,1,0,-45\n".formatted(60 * i, i, i))
            .collect(joining());
    String table =
        "time_s"
            + IntStream.range(0, 37).mapToObj(channel -> ",ch" + channel).collect(joining())
            + "\n0"
            + ",0.1".repeat(37)
            + "\n5"
            + ",1".repeat(37);
    List<Arguments> files = new ArrayList<>();
    for (Header header : Header.values()) {
      files.add(
          Arguments.of("pcapng " + header, capture.pcapng(header, ByteOrder.LITTLE_ENDIAN, 9)));
    }
    files.add(Arguments.of("pcap", capture.pcap(Header.BARE_RADIO, ByteOrder.BIG_ENDIAN, false)));
    files.add(Arguments.of("psd", capture.psd()));
    files.add(
        Arguments.of(
            "joined",
            new Bytes()
                .octets(capture.pcap(Header.PPI))
                .octets(SyntheticCapture.btsnoop(false, 0))
                .octets(capture.pcapng(Header.NORDIC_2, ByteOrder.BIG_ENDIAN, 6))
                .toArray()));
    SyntheticCapture dropping =
        new SyntheticLink().exchanges(60, event -> event < 30 ? "A" : "T").capture;
    files.add(Arguments.of("drop", dropping.pcap(Header.NORDIC_3)));
    dropping.packets.removeIf(SyntheticCapture.Sent::isFromCentral);
    files.add(Arguments.of("replies", dropping.pcap(Header.RADIO)));
    files.add(Arguments.of("btsnoop", SyntheticCapture.btsnoop(false, 0)));
    files.add(Arguments.of("btmon", SyntheticCapture.btsnoop(true, 0)));
    for (String method : List.of("gz", "xz", "zstd")) {
      files.add(Arguments.of(method, TraceFiles.compress(method, csv.getBytes(UTF_8))));
    }
    Map.of(
            "csv",
            csv,
            "layout",
            log,
            "console",
            Texts.CONSOLE_LOG,
            "scenario table",
            table,
            "scenario yaml",
            Scenarios.text("walking"))
        .forEach((name, text) -> files.add(Arguments.of(name, text.getBytes(UTF_8))));
    return files.stream();
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("files")
  @Timeout(600)
  void onlyAResultOrAClearError(String name, byte[] clean) throws IOException {
    use(name, clean);
    Random random = new Random(name.hashCode());
    int refused = 0;
    for (int round = 0; round < ROUNDS; round++) {
      byte[] mutated = clean;
      for (int change = random.nextInt(4); change >= 0; change--) {
        mutated = mutate(mutated, random);
      }
      try {
        use(name, mutated);
      } catch (InputException e) {
        assertThat(e)
            .hasMessageStartingWith(folder.toString())
            .hasMessageNotContaining("Exception");
        if (isBinary(clean)) {
          assertThat(e.getMessage()).doesNotContainPattern("[\\p{Cc}\\uFFFD]");
        }
        refused++;
      }
    }
    assertThat(refused).as("the mutations bite").isPositive();
  }

  private static boolean isBinary(byte[] content) {
    return new String(content, UTF_8).contains("\0");
  }

  private void use(String name, byte[] content) throws IOException {
    if (name.startsWith("scenario")) {
      TraceFiles.write(folder.resolve("s"), content);
      assertThat(
              Scenarios.load("s", Place.of(folder.resolve("e")), warning -> {})
                  .scenario()
                  .open(1)
                  .at(5, 7_000_000)
                  .loss())
          .isBetween(0.0, 1.0);
      return;
    }
    Trace trace =
        TraceFiles.read(folder, content, name.equals("layout") ? LAYOUT : null, warning -> {});
    Recording recording = trace.recording();
    List<RecordedEvent> events =
        IntStream.range(0, recording.size()).mapToObj(recording::event).toList();
    // Many mutations leave the same trace, and its fit, which costs the most, would be the same.
    if (!used.add(
        List.of(
            trace.format(),
            trace.eventsByConnection(),
            trace.notes(),
            trace.skippedLines(),
            recording.drops(),
            events))) {
      return;
    }
    Replay replay = new Replay(recording);
    TraceReport report = new TraceReport(trace, replay, LinkSettings.DEFAULTS);
    report.writeText(Writer.nullWriter());
    report.writeJson(Writer.nullWriter());
    RecordedLink.metrics(recording, recording.timeline().length());
    assertThat(replay.open(1).at(5, 0).loss()).isBetween(0.0, 1.0);
  }

  private static byte[] mutate(byte[] bytes, Random random) {
    int at =
        random.nextInt(1 + (random.nextInt(4) == 0 ? Math.min(150, bytes.length) : bytes.length));
    int length = random.nextInt(1 + Math.min(40, bytes.length - at));
    Bytes head = new Bytes().octets(Arrays.copyOf(bytes, at));
    IntFunction<byte[]> tail =
        from -> Arrays.copyOfRange(bytes, Math.min(from, bytes.length), bytes.length);
    return (switch (random.nextInt(9)) {
          case 0 -> head;
          case 1 -> head.octets(tail.apply(at + length));
          case 2 -> head.octets(Arrays.copyOfRange(bytes, at, at + length)).octets(tail.apply(at));
          case 3 ->
              head.octets(SPLINTERS.get(random.nextInt(SPLINTERS.size())).getBytes(UTF_8))
                  .octets(tail.apply(at));
          case 4 -> head.fourOctets(random.nextInt(3) - 1).octets(tail.apply(at + 4));
          // A splice: the file goes on from any other place in it.
          case 5 -> head.octets(tail.apply(random.nextInt(bytes.length + 1)));
          default -> head.octet(random.nextInt(256)).octets(tail.apply(at + 1));
        })
        .toArray();
  }
}
