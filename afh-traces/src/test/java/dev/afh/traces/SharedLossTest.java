package dev.afh.traces;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.traces.SyntheticCapture.Header;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A sniffer's own losses are not taken for the link's. */
class SharedLossTest {
  private static final int EVENTS = LossyLink.EVENTS;

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  private Trace read(SyntheticCapture capture, Header header) throws IOException {
    return TraceFiles.read(folder, capture.pcap(header), null, warnings::add);
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "0.003, 1", "0.05, 1", "0.3, 1", "0.01, 10"})
  void aSniffersOwnEvenLossesRaiseNoAlarm(double chance, int burstEvents) throws IOException {
    for (int seed = 0; seed < Integer.getInteger("afh.seeds", 4); seed++) {
      Random random = new Random(seed);
      SyntheticCapture capture = new LossyLink(seed % 2 == 0, random).capture;
      Set<Integer> missed = new HashSet<>();
      IntStream.range(1, EVENTS)
          .filter(event -> random.nextDouble() < chance)
          .forEach(event -> IntStream.range(event, event + burstEvents).forEach(missed::add));
      capture.packets.removeIf(sent -> missed.contains(sent.event()));
      capture.packets.replaceAll(
          sent ->
              sent.event() > 0 && random.nextDouble() < chance
                  ? SyntheticLink.garbled(sent)
                  : sent);
      Trace trace = read(capture, Header.NORDIC_3);
      assertThat(trace.notes().missesLosses()).as("seed %d", seed).isFalse();
    }
    assertThat(warnings).isEmpty();
  }

  @Test
  void aSnifferWithManyEvenCrcErrorsRaisesNoAlarmWhereTheLinkRetriesMost() throws IOException {
    Random random = new Random(1);
    SyntheticLink link = new SyntheticLink();
    link.exchanges(EVENTS, event -> link.channel(event) < 9 ? "NNNA" : "A");
    link.capture.packets.replaceAll(
        sent -> sent.event() > 0 && random.nextDouble() < 0.1 ? SyntheticLink.garbled(sent) : sent);
    assertThat(read(link.capture, Header.NORDIC_3).notes().missesLosses()).isFalse();
  }
}
