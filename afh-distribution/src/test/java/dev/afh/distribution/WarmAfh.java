package dev.afh.distribution;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.afh.io.Place;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Yaml;
import dev.afh.runtime.compare.Comparison;
import dev.afh.runtime.compare.Evaluator;
import dev.afh.runtime.compare.Experiment;
import dev.afh.runtime.compare.Workers;
import dev.afh.runtime.report.JsonReporter;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.wiring.Installation;
import dev.afh.runtime.wiring.Services;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;

/**
 * Runs long experiments on plugins that are loaded once. Each command of {@link Afh} loads them
 * anew, and the JIT then takes longer to compile them than most experiments take to run.
 */
final class WarmAfh {
  private static final Services SERVICES =
      new Installation(Afh.INSTALLATION).wire(List.of(), List.of(), warning -> {});

  private WarmAfh() {}

  /** Reads the keys of an experiment, written as in a YAML mapping on one line. */
  static Experiment read(String keys) {
    return SERVICES
        .experiments()
        .read(Mapping.of(Yaml.assignment("experiment={" + keys + "}", Place.named("test"))));
  }

  /**
   * The list of {@code sources} of these files or names, each a {@code scenario} or a {@code
   * trace}.
   */
  static String sources(String kind, List<?> names) {
    return names.stream()
        .map(name -> "{" + kind + ": " + quote(name) + "}")
        .collect(joining(", ", "sources: [", "]"));
  }

  static String quote(Object text) {
    return "'" + text.toString().replace("'", "''") + "'";
  }

  /** Of an experiment that must succeed. */
  static Results run(Experiment experiment) {
    Workers workers = new Workers(Runtime.getRuntime().availableProcessors(), (done, total) -> {});
    Results results = new Comparison(experiment, Optional.empty()).run(new Evaluator(workers));
    assertThat(results.failures()).isEmpty();
    assertThat(results.results()).isNotEmpty();
    return results;
  }

  /** What {@code afh compare --format json} prints. */
  static JsonNode json(String keys) {
    StringWriter out = new StringWriter();
    try {
      new JsonReporter().write(run(read(keys)), out);
      return new ObjectMapper().readTree(out.toString());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
