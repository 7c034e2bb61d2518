package dev.afh.runtime.report;

import dev.afh.api.Durations;
import dev.afh.io.Json;
import dev.afh.io.settings.SettingNames;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.result.Difference;
import dev.afh.runtime.result.Estimate;
import dev.afh.runtime.result.PeripheralInfo;
import dev.afh.runtime.result.PolicyInfo;
import dev.afh.runtime.result.Ranking;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.result.SourceInfo;
import dev.afh.runtime.result.Verdict;
import dev.afh.runtime.settings.LinkKeys;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The results, and all that is needed to repeat them. */
public final class JsonReporter implements Reporter {

  @Override
  public void write(Results results, Writer out) throws IOException {

    List<Json> entries = new ArrayList<>();
    for (SourceInfo source : results.sources()) {
      List<Results.Result> own = results.on(source);
      Ranking ranking = Ranking.byPdr(own);
      Set<String> front = Ranking.tradeOffFront(own);
      own.forEach(result -> entries.add(result(result, ranking, front)));
    }
    List<Verdict> verdicts = results.verdicts();
    new Json()
        .put("format_version", 1)
        .put("version", results.version())
        .put("seeds", results.seeds())
        .put("first_seed", results.firstSeed())
        .put("sources", results.sources().stream().map(JsonReporter::source).toList())
        .put("policies", results.policies().stream().map(JsonReporter::policy).toList())
        .put("results", entries)
        .put("failures", results.failures().stream().map(JsonReporter::absence).toList())
        .put("left_out", results.leftOut().stream().map(JsonReporter::absence).toList())
        .put("verdicts", verdicts.stream().map(verdict -> verdict(results, verdict)).toList())
        .put("overall_verdict", OverallText.of(verdicts))
        .writeTo(out);
  }

  private static Json verdict(Results results, Verdict verdict) {
    return new Json()
        .put("source", verdict.source().name())
        .put("best", verdict.best().map(Results.Result::label))
        .put("clear", verdict.isClear())
        .put("text", new VerdictText(results, verdict).text());
  }

  private static Json source(SourceInfo source) {
    Json json =
        new Json()
            .put("name", source.name())
            .put("kind", SettingNames.of(source.kind()))
            .put("file", source.file().map(Path::toString).orElse(null));
    source.details().values().forEach(json::put);
    if (!source.recorded().isEmpty()) {
      json.put("recorded", Json.of(source.recorded(), Metric::key));
    }
    json.put("duration", Durations.format(source.duration()))
        .put("link", LinkKeys.values(source.link()));
    return source.peripherals().isEmpty()
        ? json
        : json.put(
            "peripherals", source.peripherals().stream().map(PeripheralInfo::values).toList());
  }

  private static Json policy(PolicyInfo policy) {
    return new Json()
        .put("policy", policy.id())
        .put("label", policy.label())
        .put("sha256", policy.sha256())
        .put("effective_settings", policy.effectiveSettings())
        .put("link", policy.link());
  }

  private static Json result(Results.Result result, Ranking ranking, Set<String> front) {

    Json counters = new Json();
    result.counters().forEach((name, estimate) -> counters.put(name, estimate(estimate)));
    Optional<Difference> fromLeader =
        ranking.leader().flatMap(leader -> ranking.difference(result, leader, Metric.PDR));
    Json json =
        pairing(result.source(), result.policy())
            .put("settings", result.policy().settings())
            .put("runs", result.runs())
            .put("events", result.events())
            .put("metrics", metrics(result.metrics()))
            .put("counters", counters)
            .put("on_front", front.contains(result.label()))
            .put(
                "pdr_from_leader",
                fromLeader.map(gap -> estimate(gap.estimate()).put("real", gap.isReal())))
            .put("events_by_map_size", result.usage().eventsByMapSize().asList())
            .put("exclusions_by_channel", result.usage().exclusions().asList())
            .put(
                "excluded_s_by_channel",
                result.usage().excludedMicros().stream().mapToObj(micros -> micros / 1e6).toList());
    return result.peripherals().isEmpty()
        ? json
        : json.put("worst_peripheral", result.worstPeripheral())
            .put(
                "peripherals",
                result.peripherals().entrySet().stream()
                    .map(
                        each ->
                            new Json()
                                .put("name", each.getKey())
                                .put("metrics", metrics(each.getValue())))
                    .toList());
  }

  private static Json metrics(Map<Metric, Estimate> metrics) {
    Json json = new Json();
    metrics.forEach((metric, estimate) -> json.put(metric.key(), estimate(estimate)));
    return json;
  }

  private static Json absence(Results.Absence absence) {
    return pairing(absence.source(), absence.policy()).put("reason", absence.reason());
  }

  private static Json pairing(SourceInfo source, PolicyInfo policy) {
    return new Json()
        .put("source", source.name())
        .put("policy", policy.id())
        .put("label", policy.label());
  }

  private static Json estimate(Estimate estimate) {
    Json json = new Json().put("mean", estimate.mean()).put("ci95", estimate.ci95());
    return estimate.runs() < estimate.values().length() ? json.put("runs", estimate.runs()) : json;
  }
}
