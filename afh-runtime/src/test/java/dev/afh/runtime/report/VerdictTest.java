package dev.afh.runtime.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.primitives.ImmutableLongArray;
import dev.afh.runtime.compare.Plan;
import dev.afh.runtime.compare.ResultCollector;
import dev.afh.runtime.compare.RunOutcome;
import dev.afh.runtime.metrics.MapUsage;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.result.PolicyInfo;
import dev.afh.runtime.result.ReplayFit;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.result.SourceDetails;
import dev.afh.runtime.result.SourceInfo;
import dev.afh.runtime.result.Verdict;
import dev.afh.runtime.settings.LinkSettings;
import java.io.IOException;
import java.io.StringWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Verdicts and reports on runs whose true figures are given. */
class VerdictTest {
  private static final String CAVEAT = "It lacks 20 channels. Record again under noafh.";
  private static final Policy NO_AFH = new Policy("noafh", 90, 0.01, 37);

  private final Random random = new Random(1);
  private int seeds = 20;
  private SourceInfo source = source("room", SourceInfo.Kind.SIMULATED, Optional.empty(), Map.of());

  /** Its delivered share is normal, in percent. */
  private record Policy(String id, double percent, double deviation, double channels) {}

  private static SourceInfo source(
      String name, SourceInfo.Kind kind, Optional<ReplayFit> fit, Map<Metric, Double> recorded) {
    return new SourceInfo(
        name,
        kind,
        LinkSettings.DEFAULTS,
        Duration.ofMinutes(1),
        Optional.empty(),
        kind == SourceInfo.Kind.REPLAYED
            ? new SourceDetails.Replayed(
                "", Optional.empty(), Optional.empty(), fit, Optional.empty())
            : new SourceDetails.Simulated("", Optional.empty()),
        recorded);
  }

  private static SourceInfo replay(ReplayFit.Rating rating) {
    return source(
        "room",
        SourceInfo.Kind.REPLAYED,
        Optional.of(new ReplayFit("any", rating, CAVEAT, false)),
        Map.of(Metric.PDR, 0.85, Metric.FIRST_TRY_PDR, 0.95));
  }

  private Map<Metric, Double> run(Policy policy) {
    Map<Metric, Double> metrics = new EnumMap<>(Metric.class);
    Stream.of(Metric.values()).forEach(metric -> metrics.put(metric, 0.0));
    double share = (policy.percent + policy.deviation * random.nextGaussian()) / 100;
    Stream.of(Metric.PDR, Metric.FIRST_TRY_PDR, Metric.DELIVERED_SHARE)
        .forEach(metric -> metrics.put(metric, share));
    metrics.put(Metric.MEDIAN_CHANNELS, policy.channels);
    metrics.put(Metric.GUESSED_SHARE, 0.5);
    return metrics;
  }

  private static RunOutcome finished(Map<Metric, Double> metrics) {
    ImmutableLongArray ones = ImmutableLongArray.copyOf(IntStream.range(0, 38).mapToLong(i -> 1));
    return new RunOutcome.Finished(
        metrics, Map.of(), new MapUsage(ones, ones, ones), Optional.empty());
  }

  private ResultCollector collector(Stream<String> ids) {
    List<PolicyInfo> policies =
        ids.map(id -> new PolicyInfo(id, id, "", Map.of(), Map.of(), Map.of())).toList();
    return new ResultCollector(
        new Plan("0", List.of(source), policies, seeds, 1, List.of(), false, Optional.empty()));
  }

  private ResultCollector collect(Policy... policies) {
    ResultCollector collector = collector(Stream.of(policies).map(Policy::id));
    for (int run = 0; run < policies.length * seeds; run++) {
      collector.add(run, finished(run(policies[run / seeds])));
    }
    return collector;
  }

  private static String text(Reporter reporter, Results results) throws IOException {
    StringWriter text = new StringWriter();
    reporter.write(results, text);
    return text.toString();
  }

  private static JsonNode json(Results results) throws IOException {
    return new ObjectMapper().readTree(text(new JsonReporter(), results));
  }

  private void assertVerdict(String best, boolean isClear, String words, Policy... policies)
      throws IOException {
    Results results = collect(policies).results();
    JsonNode verdict = json(results).at("/verdicts/0");
    String text = verdict.required("text").asText();
    assertThat(verdict.required("best").textValue()).as(text).isEqualTo(best);
    assertThat(verdict.required("clear").booleanValue()).as(text).isEqualTo(isClear);
    assertThat(text).contains(words);
    assertThat(text(new TableReporter(), results)).contains(text);
  }

  @Test
  void aRunThatIsDeliveredAgainCountsOnce() {
    ResultCollector collector = collect(NO_AFH);
    long events = collector.results().results().get(0).events();
    collector.add(3, finished(run(NO_AFH)));
    assertThat(collector.results().results().get(0).events()).isEqualTo(events);
  }

  @Test
  void theMostDeliveredWinsAndTheOracleNever() throws IOException {
    assertVerdict(
        "a",
        true,
        "uses 10 channels where noafh uses 37",
        NO_AFH,
        new Policy("a", 99, 0.01, 10),
        new Policy("b", 98, 0.01, 30),
        new Policy("oracle", 100, 0, 30));
    assertVerdict(null, false, "only a reference", new Policy("oracle", 100, 0, 30));
  }

  @Test
  void aTieGoesToTheMostChannelsAndIsNotClear() throws IOException {
    assertVerdict(
        "b",
        false,
        "Chance cannot separate it from a",
        NO_AFH,
        new Policy("a", 97.3, 1, 10),
        new Policy("b", 97, 1, 30));
  }

  @Test
  void aTieDoesNotGoToAPolicyThatMayNotHelp() throws IOException {
    assertVerdict(
        "a",
        false,
        "b keeps more channels, but is not shown to help.",
        NO_AFH,
        new Policy("a", 91, 0.01, 10),
        new Policy("b", 90.5, 8, 30));
  }

  @Test
  void aNoisyLeaderDoesNotLetABeatenPolicyWin() throws IOException {
    assertVerdict(
        "b",
        false,
        "on a tie",
        new Policy("a", 85, 15, 10),
        new Policy("b", 80, 0.01, 20),
        new Policy("c", 79, 0.01, 30));
  }

  @Test
  void aNegligibleLeadIsNoHelpHoweverSure() throws IOException {
    Policy slight = new Policy("a", 90.07, 0.01, 20);
    assertVerdict(null, false, "No policy helps here", NO_AFH, slight);
    assertVerdict("b", false, "differs negligibly", slight, new Policy("b", 90, 0.01, 30));
  }

  @Test
  void aLeadWithinChanceIsNeitherHelpNorNone() throws IOException {
    seeds = 2;
    assertVerdict(null, false, "cannot tell whether AFH helps", NO_AFH, new Policy("a", 96, 2, 20));
  }

  @Test
  void oneSeedNamesTheLeaderWithoutConfidence() throws IOException {
    seeds = 1;
    assertVerdict(
        "a",
        false,
        "One run cannot",
        NO_AFH,
        new Policy("a", 99, 0, 10),
        new Policy("b", 98, 0, 30));
  }

  @Test
  void onePolicyIsNotTheBestAndHelpNeedsABaseline() throws IOException {
    Policy good = new Policy("a", 99, 0.01, 10);
    assertVerdict(null, false, "One policy alone", good);
    assertVerdict("a", true, "add noafh", good, new Policy("b", 98, 0.01, 30));
  }

  @Test
  void equalPoliciesRarelyHaveAClearWinner() {
    long clear =
        IntStream.range(0, 1000)
            .mapToObj(
                unused ->
                    collect(new Policy("noafh", 90, 1, 37), new Policy("a", 90, 1, 20)).results())
            .filter(results -> results.verdicts().get(0).isClear())
            .count();
    assertThat(clear).isLessThanOrEqualTo(50);
  }

  @Test
  void aRecordingsFitnessAndChanceLimitItsVerdict() throws IOException {
    Policy good = new Policy("a", 99, 0.01, 10);
    source = replay(ReplayFit.Rating.FAIR);
    assertVerdict("a", true, CAVEAT, NO_AFH, good);
    assertVerdict(null, false, "Record for longer", NO_AFH, new Policy("a", 91.5, 1, 10));
    assertThat(Notes.warnings(collect(good).results())).isEmpty();

    source = replay(ReplayFit.Rating.POOR);
    assertVerdict(null, false, CAVEAT, NO_AFH, good);
    assertThat(Notes.warnings(collect(good).results())).containsExactly("room: " + CAVEAT);

    source = source("room", SourceInfo.Kind.REPLAYED, Optional.empty(), Map.of());
    assertVerdict("a", false, "leaves out the chance in the recording", NO_AFH, good);
  }

  @Test
  void theRecordedRowHasFirstTriesAndTheJsonBoth() throws IOException {
    source = replay(ReplayFit.Rating.FAIR);
    Results results = collect(NO_AFH).results();
    assertThat(text(new TableReporter(), results))
        .containsPattern("\\(as recorded\\) +95.00 ")
        .contains(
            "is of first tries", "every try it was 85.00%", "covers the chance in the recording")
        .doesNotContain("Guessed");
    assertThat(text(new HtmlReporter(), results)).contains("\"value\">95.00<", "is of first tries");
    assertThat(json(results).at("/sources/0/recorded/pdr").doubleValue()).isEqualTo(0.85);
  }

  @Test
  void aFailedPolicyIsNamed() throws IOException {
    ResultCollector collector = collect(NO_AFH, new Policy("a", 99, 0.01, 10));
    collector.add(seeds, new RunOutcome.Failed("it threw"));
    assertThat(json(collector.results()).at("/verdicts/0/text").asText())
        .contains("a failed, and is not judged.");
  }

  @Test
  void oneSentenceCoversSeveralSources() {
    List<Verdict> verdicts = new ArrayList<>();
    verdicts.addAll(
        collect(NO_AFH, new Policy("a", 99, 0, 10), new Policy("b", 98, 0, 30))
            .results()
            .verdicts());
    assertThat(OverallText.of(verdicts)).isEmpty();
    verdicts.addAll(
        collect(NO_AFH, new Policy("a", 70, 0, 10), new Policy("b", 90, 0, 30))
            .results()
            .verdicts());
    source = replay(ReplayFit.Rating.POOR);
    verdicts.addAll(
        collect(NO_AFH, new Policy("a", 99, 0, 10), new Policy("b", 10, 0, 30))
            .results()
            .verdicts());
    assertThat(OverallText.of(verdicts))
        .hasValue(
            "Of the 3 sources, a is best on 1, no policy helps on 1 and 1 cannot tell; as one policy for all, b risks least: at worst it is 1.00 points behind, on room.");
  }

  @Test
  void aMetricThatARunLacksIsNotZero() throws IOException {
    seeds = 3;
    ResultCollector collector = collector(Stream.of("some", "none"));
    for (int run = 0; run < 6; run++) {
      Map<Metric, Double> metrics = run(new Policy("", 90, 0, 37));
      if (run >= 2) {
        metrics
            .keySet()
            .removeAll(List.of(Metric.PDR, Metric.FIRST_TRY_PDR, Metric.DELIVERED_SHARE));
      }
      collector.add(run, finished(metrics));
    }
    Results results = collector.results();
    assertThat(json(results).at("/results/0/metrics/pdr"))
        .hasToString("{\"mean\":0.9,\"ci95\":0.0,\"runs\":2}");
    assertThat(json(results).at("/results/1/on_front").booleanValue()).isFalse();
    assertThat(text(new TableReporter(), results))
        .containsPattern("none +- ")
        .contains("some has pdr in 2");
    assertThat(text(new HtmlReporter(), results))
        .containsPattern(">none</th><td>[^/]*/span><span class=\"value\">-<");
  }
}
