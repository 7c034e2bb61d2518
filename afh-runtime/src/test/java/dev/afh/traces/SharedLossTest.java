package dev.afh.traces;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.afh.runtime.Fixtures;
import dev.afh.traces.SyntheticCapture.Header;
import dev.afh.traces.SyntheticCapture.Sent;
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

/** A link that loses a third of its tries on nine channels, which change every 1,500 events. */
class SharedLossTest {
  private static final int EVENTS = 4500;

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();
  private final List<String> outcomes = new ArrayList<>();

  private SyntheticCapture lossyLink(SyntheticLink link, Random random) {
    outcomes.clear();
    for (int event = 0; event < EVENTS; event++) {
      boolean isUnderWifi = link.channel(event) / 9 == event / 1500;
      boolean isLost = random.nextDouble() < (isUnderWifi ? 0.33 : 0.01);
      outcomes.add(isLost ? List.of("T", "NA", "NT").get(random.nextInt(3)) : "A");
    }
    return link.exchanges(EVENTS, outcomes::get).capture;
  }

  private double truePdr() {
    String tries = String.join("", outcomes);
    return (double) tries.chars().filter(outcome -> outcome == 'A').count() / tries.length();
  }

  /** The sniffer misses what the peripheral missed, and garbles what that got corrupt. */
  private void shareLosses(SyntheticCapture capture) {
    List<Sent> heard = new ArrayList<>();
    int[] tries = new int[EVENTS];
    for (Sent sent : capture.packets) {
      char outcome =
          sent.isFromCentral() ? outcomes.get(sent.event()).charAt(tries[sent.event()]++) : 'A';
      if (outcome != 'T') {
        heard.add(outcome == 'N' ? SyntheticLink.garbled(sent) : sent);
      }
    }
    capture.packets.clear();
    capture.packets.addAll(heard);
  }

  private Trace read(SyntheticCapture capture, Header header) throws IOException {
    return Fixtures.trace(folder, capture.pcap(header), null, warnings::add);
  }

  @ParameterizedTest
  @CsvSource({
    "NORDIC_3, true, true",
    "BARE_RADIO, false, true",
    "BARE_RADIO, true, false",
    "RADIO, false, false"
  })
  void theBoundsHoldTheTruePdr(Header header, boolean isAlgorithm2, boolean hasRequest)
      throws IOException {
    SyntheticLink link = isAlgorithm2 ? new SyntheticLink().withAlgorithm2() : new SyntheticLink();
    SyntheticCapture capture = lossyLink(link, new Random(1));
    shareLosses(capture);
    if (!hasRequest) {
      capture.packets.remove(0);
    }
    Trace trace = read(capture, header);
    JsonNode info = SyntheticLink.info(trace);
    assertThat(info.get("pdr").doubleValue()).isGreaterThan(truePdr() + 0.1);
    assertThat(info.at("/pdr_bounds/low").doubleValue()).isBetween(truePdr() - 0.01, truePdr());
    assertThat(info.at("/pdr_bounds/high").doubleValue()).isBetween(truePdr(), 1.0);
    assertThat(trace.notes().missesLosses()).isTrue();
    assertThat(warnings).singleElement().asString().contains("cluster by channel", "optimistic");

    for (int channel : List.of(3, 30)) {
      assertThat(info.at("/channels/" + channel + "/sniffer_crc_errors").longValue())
          .isEqualTo(
              capture.packets.stream()
                  .filter(sent -> sent.channel() == channel && !sent.isIntact())
                  .count());
    }
    assertThat(info.at("/channels/3/sniffer_missed_events").intValue()).isPositive();
    assertThat(SyntheticLink.text(trace))
        .contains("PDR bounds", "sniffer missed  sniffer CRC errors");
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "0.003, 1", "0.05, 1", "0.3, 1", "0.01, 10"})
  void aSniffersOwnEvenLossesRaiseNoAlarm(double chance, int burstEvents) throws IOException {
    for (int seed = 0; seed < Integer.getInteger("afh.seeds", 4); seed++) {
      Random random = new Random(seed);
      SyntheticLink link =
          seed % 2 == 0 ? new SyntheticLink().withAlgorithm2() : new SyntheticLink();
      SyntheticCapture capture = lossyLink(link, random);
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
