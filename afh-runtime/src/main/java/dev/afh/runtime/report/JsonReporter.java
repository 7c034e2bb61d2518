package dev.afh.runtime.report;

import dev.afh.api.Durations;
import dev.afh.runtime.experiment.ContenderInfo;
import dev.afh.runtime.experiment.Estimate;
import dev.afh.runtime.experiment.Plan;
import dev.afh.runtime.experiment.Results;
import dev.afh.runtime.experiment.SourceInfo;
import dev.afh.runtime.experiment.Standings;
import dev.afh.runtime.loop.Metric;
import dev.afh.runtime.settings.Setting;
import dev.afh.runtime.settings.SettingNames;
import jakarta.inject.Inject;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The results, and all that is needed to repeat them. */
public final class JsonReporter implements Reporter {
  @Inject
  public JsonReporter() {}

  @Override
  public void write(Results results, Writer out) throws IOException {

    Plan plan = results.plan();
    List<Json> entries = new ArrayList<>();
    for (SourceInfo source : plan.sources()) {
      Standings standings = new Standings(results.on(source));
      results.on(source).forEach(result -> entries.add(result(result, standings)));
    }
    new Json()
        .put("format_version", 1)
        .put("version", plan.version())
        .put("seeds", plan.seeds())
        .put("first_seed", plan.firstSeed())
        .put("sources", plan.sources().stream().map(JsonReporter::source).toList())
        .put("policies", plan.contenders().stream().map(JsonReporter::policy).toList())
        .put("results", entries)
        .put("failures", results.failures().stream().map(JsonReporter::absence).toList())
        .put("left_out", plan.leftOut().stream().map(JsonReporter::absence).toList())
        .writeTo(out);
  }

  private static Json source(SourceInfo source) {
    Json json =
        new Json()
            .put("name", source.name())
            .put("kind", SettingNames.of(source.kind()))
            .put("file", source.file().map(Path::toString).orElse(null));
    source.details().forEach(json::put);
    if (!source.recorded().isEmpty()) {
      json.put("recorded", Json.of(source.recorded(), Metric::key));
    }
    return json.put("duration", Durations.format(source.duration()))
        .put("link", Setting.valuesOf(source.link()));
  }

  private static Json policy(ContenderInfo contender) {
    return new Json()
        .put("policy", contender.id())
        .put("label", contender.label())
        .put("sha256", contender.sha256())
        .put("effective_settings", contender.effectiveSettings())
        .put("link", contender.link());
  }

  private static Json result(Results.Result result, Standings standings) {
    Json metrics = new Json();
    result.metrics().forEach((metric, estimate) -> metrics.put(metric.key(), estimate(estimate)));
    Json counters = new Json();
    result.counters().forEach((name, estimate) -> counters.put(name, estimate(estimate)));
    return pairing(result.source(), result.contender())
        .put("settings", result.contender().settings())
        .put("runs", result.runs())
        .put("events", result.events())
        .put("metrics", metrics)
        .put("counters", counters)
        .put("on_front", standings.isOnFront(result))
        .put(
            "pdr_from_leader",
            standings
                .fromLeader(result, Metric.PDR)
                .map(
                    difference -> estimate(difference.estimate()).put("real", difference.isReal())))
        .put("events_by_map_size", result.usage().eventsByMapSize().asList())
        .put("exclusions_by_channel", result.usage().exclusions().asList())
        .put(
            "excluded_s_by_channel",
            result.usage().excludedMicros().stream().mapToObj(micros -> micros / 1e6).toList());
  }

  private static Json absence(Results.Absence absence) {
    return pairing(absence.source(), absence.contender()).put("reason", absence.reason());
  }

  private static Json pairing(SourceInfo source, ContenderInfo contender) {
    return new Json()
        .put("source", source.name())
        .put("policy", contender.id())
        .put("label", contender.label());
  }

  private static Json estimate(Estimate estimate) {
    return new Json().put("mean", estimate.mean()).put("ci95", estimate.ci95());
  }
}
