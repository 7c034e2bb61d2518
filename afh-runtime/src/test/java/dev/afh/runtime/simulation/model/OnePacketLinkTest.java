package dev.afh.runtime.simulation.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.api.ChannelMap;
import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.link.LinkEvent;
import dev.afh.runtime.Fixtures;
import dev.afh.runtime.central.Central;
import dev.afh.runtime.central.PolicyCalls;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.settings.LinkSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The central and the simulated link together. */
class OnePacketLinkTest {
  private static final String QUIET = "{background_loss: 0, interferers: []}";
  private static final ChannelMap LOW = ChannelMap.range(0, 9);
  private static final ChannelMap HIGH = ChannelMap.range(20, 29);

  @TempDir Path folder;
  private Map<Metric, Double> metrics;

  private List<ConnectionEvent> run(
      String linkYaml, String scenario, int count, LongFunction<ChannelMap> wantedAfterEvent)
      throws IOException {
    LinkSettings settings = Fixtures.link(linkYaml);
    OnePacketLink link =
        new OnePacketLink(settings, Fixtures.scenario(folder, scenario).open(1), 1);
    ChannelSelector selector = event -> wantedAfterEvent.apply(event.timeMicros() / 20_000);
    Central central = new Central(settings, link, context -> selector, 1, PolicyCalls.UNWATCHED);
    List<ConnectionEvent> events = new ArrayList<>();
    link.start(
        event -> {
          central.accept(event);
          if (event instanceof LinkEvent.Report report) {
            events.add(report.event());
          }
        });
    for (int i = 0; i < count; i++) {
      link.step();
    }
    metrics = central.currentPeer().orElseThrow().score().metrics();
    return events;
  }

  private static List<Integer> instants(List<ConnectionEvent> events) {
    return IntStream.range(1, events.size())
        .filter(i -> !events.get(i).activeMap().equals(events.get(i - 1).activeMap()))
        .boxed()
        .toList();
  }

  private static String blackout(int firstEvent, int events) {
    return "{background_loss: 0, interferers: [{type: all_channels, loss: 1, from: %dms, until: %dms}]}"
        .formatted(20 * firstEvent, 20 * (firstEvent + events));
  }

  @ParameterizedTest
  @CsvSource({"10, 6, 17", "10, 12, 23", "65532, 6, 65539"})
  void aMapAppliesAfterItsNoticeAlsoAcrossTheCountersWrap(int wantedAt, int notice, int instant)
      throws IOException {
    assertThat(
            instants(
                run(
                    "update_notice: " + notice,
                    QUIET,
                    wantedAt + 40,
                    event -> event < wantedAt ? ChannelMap.ALL : LOW)))
        .containsExactly(instant);
  }

  @Test
  void oneUpdateIsUnderWayAtATime() throws IOException {
    assertThat(instants(run("{}", QUIET, 30, event -> event % 2 == 0 ? LOW : HIGH)))
        .containsExactly(7, 14, 21, 28);
  }

  @Test
  void pacingSendsTheNewestWish() throws IOException {
    List<ConnectionEvent> events =
        run(
            "min_update_spacing: 1s",
            QUIET,
            120,
            event -> event < 10 ? LOW : event < 40 ? HIGH : ChannelMap.ALL);
    assertThat(instants(events)).containsExactly(7, 57);
    assertThat(events.get(57).activeMap()).isEqualTo(ChannelMap.ALL);
  }

  @Test
  void anUnchangedMapIsNeverSent() throws IOException {
    run("{}", QUIET, 3000, event -> new ChannelMap(LOW.bits()));
    assertThat(metrics).containsEntry(Metric.UPDATES_PER_MINUTE, 1.0);
  }

  @ParameterizedTest
  @CsvSource({"11, 6, 6, 1", "11, 5, 6, 0", "12, 20, 6, 0", "11, 6, 7, 0"})
  void anInstantPassesIfNoTryArrives(int firstLost, int lost, int notice, int passed)
      throws IOException {
    List<ConnectionEvent> events =
        run(
            "update_notice: " + notice,
            blackout(firstLost, lost),
            50,
            event -> event < 10 ? ChannelMap.ALL : LOW);
    assertThat(metrics.get(Metric.INSTANTS_PASSED)).isEqualTo(passed);
    assertThat(events.get(49).activeMap()).as("the run goes on").isEqualTo(LOW);
  }

  /** After 20 lost events, the next packet comes exactly 420 ms after the last one heard. */
  @ParameterizedTest
  @CsvSource({"20, 0", "21, 1", "100, 1"})
  void aSilenceLongerThanTheTimeoutCountsOnce(int lost, int timeouts) throws IOException {
    run("supervision_timeout: 420ms", blackout(10, lost), 200, event -> ChannelMap.ALL);
    assertThat(metrics.get(Metric.SUPERVISION_TIMEOUTS)).isEqualTo(timeouts);
    assertThat(metrics).containsEntry(Metric.LONGEST_OUTAGE_MS, 20.0 * lost);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void hoppingUsesEveryChannelOfTheActiveMapAndNoOther(int algorithm) throws IOException {
    ChannelMap sparse = ChannelMap.of(3, 17, 36);
    List<ConnectionEvent> events =
        run("{min_channels: 2, channel_selection: " + algorithm + "}", QUIET, 300, event -> sparse);
    assertThat(events.subList(7, 300).stream().map(ConnectionEvent::channel).distinct())
        .containsExactlyInAnyOrder(3, 17, 36);
  }

  @Test
  void everyPolicyMeetsTheSameLuck() throws IOException {
    String scenario = "interferers: [{type: wifi, hop_every: 1s, loss: 0.5}]";
    List<ConnectionEvent> one = run("{}", scenario, 2000, event -> ChannelMap.ALL);
    List<ConnectionEvent> other =
        run("{}", scenario, 2000, event -> ChannelMap.ALL.minus(event / 100 % 2 == 0 ? LOW : HIGH));
    assertThat(IntStream.range(0, 2000).filter(i -> one.get(i).channel() == other.get(i).channel()))
        .hasSizeBetween(1000, 1900)
        .allMatch(i -> one.get(i).acknowledged() == other.get(i).acknowledged());
  }
}
