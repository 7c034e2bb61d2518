package dev.afh.runtime.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Maps;
import com.google.common.math.Stats;
import com.google.common.primitives.ImmutableLongArray;
import dev.afh.runtime.Fixtures;
import dev.afh.runtime.compare.Plan;
import dev.afh.runtime.compare.ResultCollector;
import dev.afh.runtime.compare.RunOutcome;
import dev.afh.runtime.metrics.MapUsage;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.result.PeripheralInfo;
import dev.afh.runtime.result.PolicyInfo;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.result.SourceDetails;
import dev.afh.runtime.result.SourceInfo;
import dev.afh.runtime.settings.LinkSettings;
import java.io.IOException;
import java.io.StringWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is said of several links, from runs whose true figures are given. */
class PeripheralVerdictTest {
  private static final int SEEDS = 10;

  /** Each of its peripherals, p1 and on, has a delivered share in percent. */
  private record Policy(
      String id, double kbps, double noise, Map<Metric, Double> ofLast, List<Double> delivered) {
    Policy(String id, Double... delivered) {
      this(id, 1, 0.001, Map.of(), List.of(delivered));
    }
  }

  private static Results results(Policy... policies) {
    LinkSettings link = Fixtures.link("{payload_bytes: 20, send_every: 0s}");
    Duration length = Duration.ofMinutes(1);
    SourceInfo source =
        new SourceInfo(
                "room",
                SourceInfo.Kind.SIMULATED,
                link,
                length,
                Optional.empty(),
                new SourceDetails.Simulated("", Optional.empty()),
                Map.of())
            .withPeripherals(
                IntStream.rangeClosed(1, policies[0].delivered.size())
                    .mapToObj(
                        number ->
                            new PeripheralInfo(
                                "p" + number, link, List.of(), Duration.ZERO, length))
                    .toList());
    List<PolicyInfo> infos =
        Stream.of(policies)
            .map(policy -> new PolicyInfo(policy.id, policy.id, "", Map.of(), Map.of(), Map.of()))
            .toList();
    ResultCollector collector =
        new ResultCollector(
            new Plan("0", List.of(source), infos, SEEDS, 1, List.of(), false, Optional.empty()));
    ImmutableLongArray ones = ImmutableLongArray.copyOf(LongStream.range(0, 38).map(i -> 1));
    for (int run = 0; run < policies.length * SEEDS; run++) {
      Policy policy = policies[run / SEEDS];
      List<Map<Metric, Double>> each = new ArrayList<>();
      policy.delivered.forEach(percent -> each.add(metrics(percent)));
      Map<Metric, Double> last = each.get(each.size() - 1);
      double noise = (run % 2 == 0 ? 1 : -1) * policy.noise / 100;
      last.merge(Metric.DELIVERED_SHARE, noise, Double::sum);
      last.putAll(policy.ofLast);
      last.values().removeIf(value -> value.isNaN());
      Map<Metric, Double> together = metrics(Stats.meanOf(policy.delivered));
      together.putAll(Maps.filterValues(policy.ofLast, value -> !value.isNaN()));
      together.put(Metric.GOODPUT_KBPS, policy.kbps);
      collector.add(
          run,
          new RunOutcome.Finished(
              together, Map.of(), new MapUsage(ones, ones, ones), Optional.empty(), each));
    }
    return collector.results();
  }

  private static Map<Metric, Double> metrics(double deliveredPercent) {
    Map<Metric, Double> metrics = new EnumMap<>(Metric.class);
    Stream.of(Metric.values()).forEach(metric -> metrics.put(metric, 0.0));
    metrics.put(Metric.DELIVERED_SHARE, deliveredPercent / 100);
    metrics.put(Metric.PERIPHERAL_RADIO_UA, deliveredPercent);
    return metrics;
  }

  private static String verdict(Policy... policies) {
    Results results = results(policies);
    return new VerdictText(results, results.verdicts().get(0)).text();
  }

  private static String table(Policy... policies) throws IOException {
    StringWriter table = new StringWriter();
    new TableReporter().write(results(policies), table);
    return table.toString();
  }

  @Test
  void theDeliveredShareDecidesEvenWithFullQueues() {
    assertThat(
            verdict(
                new Policy("noafh", 900, 0, Map.of(), List.of(80.0, 70.0)),
                new Policy("a", 90.0, 96.0)))
        .startsWith("a is best. It delivers 93.00%, 18.00 points ahead of noafh")
        .contains(
            "Under a the worst peripheral is p1, which delivers 90.00%; under noafh it is p2, which delivers 70.00%.",
            "The radio that draws most is that of p2: 96.0 µA, and 70.0 µA under noafh.")
        .doesNotContain("Warning", "overruled", "skipped", "The peripheral's radio", "nC");
  }

  @ParameterizedTest
  @CsvSource({"85, 0.001, true", "89.95, 0.001, false", "85, 20, false"})
  void aPeripheralThatClearlyLosesIsWarnedOf(double delivered, double noise, boolean isWarned) {
    String text =
        verdict(
            new Policy("noafh", 70.0, 90.0),
            new Policy("a", 1, noise, Map.of(), List.of(99.0, delivered)));
    assertThat(text).startsWith("a is best");
    assertThat(text.contains("Warning: a leaves p2 (by ")).as(text).isEqualTo(isWarned);
  }

  @Test
  void whoWasOverruledOrSkippedIsNamedAndTheRuleIsGiven() throws IOException {
    Map<Metric, Double> ofLast = Map.of(Metric.OVERRULED_SHARE, 0.25, Metric.SKIPPED_SHARE, 0.5);
    assertThat(
            table(
                new Policy("noafh", 70.0, 70.0),
                new Policy("a", 1, 0, ofLast, List.of(90.0, 80.0))))
        .contains(
            "overruled p2 (in 25.00% of its events).",
            "skipped events of p2 (50.00%).", "weak everywhere")
        .containsPattern("p2 \\(worst\\) +80.00 .* 50.00 ±0.00 +25.00 ±0.00");
    assertThat(table(new Policy("noafh", 70.0, 70.0)))
        .doesNotContainIgnoringCase("overruled", "skipped");
  }

  @Test
  void aPeripheralThatNeverSendsIsTheWorst() {
    assertThat(
            verdict(
                new Policy(
                    "a", 1, 0, Map.of(Metric.DELIVERED_SHARE, Double.NaN), List.of(50.0, 90.0))))
        .contains("the worst peripheral is p2, which never gets to send.");
  }

  @Test
  void ofManyPeripheralsTheTableHasTheWorst() throws IOException {
    Double[] delivered = IntStream.range(0, 64).mapToObj(i -> 99.0 - i % 60).toArray(Double[]::new);
    String table = table(new Policy("a", delivered));
    assertThat(
            table
                .lines()
                .filter(line -> line.startsWith("    p"))
                .map(line -> line.substring(4, 15).strip()))
        .containsExactly("p60 (worst)", "p59", "p58");
    assertThat(table).contains("its worst 3 of 64 peripherals");
  }
}
