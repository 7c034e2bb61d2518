package dev.afh.runtime.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.primitives.ImmutableLongArray;
import dev.afh.runtime.Fixtures;
import dev.afh.runtime.compare.Plan;
import dev.afh.runtime.compare.ResultCollector;
import dev.afh.runtime.compare.RunOutcome;
import dev.afh.runtime.metrics.MapUsage;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.result.PolicyInfo;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.result.SourceDetails;
import dev.afh.runtime.result.SourceInfo;
import dev.afh.runtime.result.Verdict;
import java.io.IOException;
import java.io.StringWriter;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Verdicts on links with data, from runs whose true figures are given. */
class TrafficVerdictTest {
  private static final int SEEDS = 20;

  private record Policy(String id, double kbps, double droppedPercent, double p99, int channels) {}

  private static Results results(String sendEvery, Policy... policies) {
    SourceInfo source =
        new SourceInfo(
            "room",
            SourceInfo.Kind.SIMULATED,
            Fixtures.link("{payload_bytes: 20, send_every: " + sendEvery + "}"),
            Duration.ofMinutes(1),
            Optional.empty(),
            new SourceDetails.Simulated("", Optional.empty()),
            Map.of());
    List<PolicyInfo> infos =
        Stream.of(policies)
            .map(policy -> new PolicyInfo(policy.id, policy.id, "", Map.of(), Map.of(), Map.of()))
            .toList();
    ResultCollector collector =
        new ResultCollector(
            new Plan("0", List.of(source), infos, SEEDS, 1, List.of(), false, Optional.empty()));
    ImmutableLongArray ones = ImmutableLongArray.copyOf(LongStream.range(0, 38).map(i -> 1));
    Random random = new Random(1);
    for (int run = 0; run < policies.length * SEEDS; run++) {
      Policy policy = policies[run / SEEDS];
      double noise = 1 + 0.001 * random.nextGaussian();
      Map<Metric, Double> metrics = new EnumMap<>(Metric.class);
      Stream.of(Metric.values()).forEach(metric -> metrics.put(metric, 0.0));
      // The PDR favours the policy with the most channels, which no verdict here may follow.
      metrics.put(Metric.PDR, policy.channels / 37.0);
      metrics.put(Metric.DELIVERED_SHARE, policy.channels / 37.0);
      metrics.put(Metric.MEDIAN_CHANNELS, (double) policy.channels);
      metrics.put(Metric.GOODPUT_KBPS, policy.kbps * noise);
      double dropped = policy.droppedPercent / 100;
      metrics.put(Metric.DROPPED_SHARE, dropped + Math.min(dropped, 1 - dropped) * (noise - 1));
      metrics.put(Metric.LATENCY_MS_P99, policy.p99 * noise);
      if (policy.droppedPercent == 100) {
        metrics.remove(Metric.LATENCY_MS_P99);
      }
      collector.add(
          run,
          new RunOutcome.Finished(
              metrics, Map.of(), new MapUsage(ones, ones, ones), Optional.empty()));
    }
    return collector.results();
  }

  private static void assertVerdict(Results results, String best, String words) {
    Verdict verdict = results.verdicts().get(0);
    String text = new VerdictText(results, verdict).text();
    assertThat(verdict.best().map(Results.Result::label).orElse(null)).as(text).isEqualTo(best);
    assertThat(text).contains(words).doesNotContain("add noafh");
  }

  @Test
  void aSaturatedLinkIsRankedByGoodput() {
    assertVerdict(
        results(
            "0s",
            new Policy("noafh", 1000, 0, 10, 37),
            new Policy("a", 1400, 0, 50, 10),
            new Policy("b", 1300, 0, 10, 30)),
        "a",
        "It delivers 1,399 kb/s, 400 kb/s ahead of noafh");
  }

  @ParameterizedTest
  @CsvSource({"1.234, 1.23 ±0.00", "123.44, 123.4 ±0.1"})
  void aGoodputHasTheDecimalsThatItsSizeWarrants(double kbps, String cell) throws IOException {
    StringWriter table = new StringWriter();
    new TableReporter().write(results("0s", new Policy("a", kbps, 0, 10, 37)), table);
    assertThat(table.toString()).contains(" " + cell + " ");
  }

  @Test
  void aFloodedLinkIsRankedByTheLittleThatArrives() {
    Results results =
        results("1ms", new Policy("noafh", 95, 99.85, 10, 37), new Policy("a", 120, 99.81, 50, 20));
    assertVerdict(results, "a", "0.04 points ahead of noafh");
  }

  @Test
  void whereAllIsDeliveredLatencyDecides() {
    assertVerdict(
        results(
            "1s",
            new Policy("noafh", 1, 0, 60, 37),
            new Policy("a", 1, 0.05, 20, 10),
            new Policy("b", 1, 0, 30, 30)),
        "a",
        "within 20.0 ms, 40.0 ms ahead of noafh");
  }

  @Test
  void droppingPacketsIsNoWayToWinOnLatency() {
    Results results =
        results(
            "1s",
            new Policy("noafh", 1, 5, 5, 37),
            new Policy("a", 1, 0, 30, 30),
            new Policy("b", 1, 0, 20, 10));
    assertVerdict(
        results, "b", "noafh delivers less, and latency decides among the rest. AFH helps");
    assertThat(
            results.verdicts().get(0).order(results.results()).stream().map(Results.Result::label))
        .containsExactly("b", "a", "noafh");
  }

  @Test
  void aClearLeadInDeliveryNeedsNoLatency() {
    assertVerdict(
        results("1s", new Policy("noafh", 1, 5, 5, 37), new Policy("a", 1, 1, 30, 10)),
        "a",
        "It delivers 99.00% of the data, 4.00 points ahead of noafh");
  }

  @Test
  void aNegligibleGainIsNoHelp() {
    assertVerdict(
        results("1s", new Policy("noafh", 1, 0.05, 20.5, 37), new Policy("a", 1, 0, 20, 10)),
        null,
        "No policy helps");
    assertVerdict(
        results("0s", new Policy("noafh", 1000, 0, 20, 37), new Policy("a", 1003, 0, 20, 10)),
        null,
        "No policy helps");
  }

  @Test
  void aLinkThatDeliversNothingHasNoLatencyToJudge() {
    assertVerdict(
        results("1s", new Policy("noafh", 0, 100, 0, 37), new Policy("a", 0, 100, 0, 10)),
        null,
        "No policy helps");
  }
}
