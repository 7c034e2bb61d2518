package dev.afh.runtime.report;

import dev.afh.api.Durations;
import dev.afh.runtime.experiment.Contender;
import dev.afh.runtime.experiment.Estimate;
import dev.afh.runtime.experiment.Results;
import dev.afh.runtime.experiment.SourceInfo;
import dev.afh.runtime.settings.Setting;
import dev.afh.runtime.settings.SettingNames;
import jakarta.inject.Inject;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;

/** The results, and all that is needed to repeat them. */
public final class JsonReporter implements Reporter {
  @Inject
  public JsonReporter() {}

  @Override
  public void write(Results results, Writer out) throws IOException {

    new Json()
        .put("format_version", 1)
        .put("version", Version.CURRENT)
        .put("seeds", results.seeds())
        .put("first_seed", results.firstSeed())
        .put("sources", results.sources().stream().map(JsonReporter::source).toList())
        .put("policies", results.contenders().stream().map(JsonReporter::policy).toList())
        .put("results", results.results().stream().map(JsonReporter::result).toList())
        .put("failures", results.failures().stream().map(JsonReporter::absence).toList())
        .put("left_out", results.leftOut().stream().map(JsonReporter::absence).toList())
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
      Json recorded = new Json();
      source.recorded().forEach((metric, value) -> recorded.put(metric.key(), value));
      json.put("recorded", recorded);
    }
    return json.put("duration", Durations.format(source.duration()))
        .put("link", Setting.valuesOf(source.link()));
  }

  private static Json policy(Contender contender) {
    return new Json()
        .put("policy", contender.id())
        .put("label", contender.label())
        .put("sha256", contender.policy().installed().origin().sha256())
        .put("effective_settings", contender.policy().effective());
  }

  private static Json result(Results.Result result) {
    Json metrics = new Json();
    result.metrics().forEach((metric, estimate) -> metrics.put(metric.key(), estimate(estimate)));
    Json counters = new Json();
    result.counters().forEach((name, estimate) -> counters.put(name, estimate(estimate)));
    return pairing(result.source(), result.contender())
        .put("settings", result.contender().policy().overrides())
        .put("runs", result.runs())
        .put("events", result.events())
        .put("metrics", metrics)
        .put("counters", counters);
  }

  private static Json absence(Results.Absence absence) {
    return pairing(absence.source(), absence.contender()).put("reason", absence.reason());
  }

  private static Json pairing(SourceInfo source, Contender contender) {
    return new Json()
        .put("source", source.name())
        .put("policy", contender.id())
        .put("label", contender.label());
  }

  private static Json estimate(Estimate estimate) {
    return new Json().put("mean", estimate.mean()).put("ci95", estimate.ci95());
  }
}
