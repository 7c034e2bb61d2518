package dev.afh.library;

import dev.afh.io.settings.Values;
import dev.afh.runtime.compare.Comparison;
import dev.afh.runtime.compare.Evaluator;
import dev.afh.runtime.compare.Experiment;
import dev.afh.runtime.compare.Invocation;
import dev.afh.runtime.compare.Peripherals;
import dev.afh.runtime.compare.Workers;
import dev.afh.runtime.report.Notes;
import dev.afh.runtime.result.Results;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Describes a comparison. What is not set is as for {@code afh compare}. Not thread-safe. */
public final class ComparisonBuilder {
  private final Afh afh;
  private final Keys keys = new Keys("the comparison");
  private int threads = Runtime.getRuntime().availableProcessors();

  ComparisonBuilder(Afh afh) {
    this.afh = afh;
  }

  /** Adds a built-in scenario, a scenario file or a loss table. */
  public ComparisonBuilder scenario(String nameOrPath) {
    keys.append("sources", keys.scalar("scenario", nameOrPath));
    return this;
  }

  /** Adds a recording, in any format that is recognised. */
  public ComparisonBuilder trace(Path file) {
    keys.append("sources", keys.mappingOf(keys.scalar("trace", file)));
    return this;
  }

  /** Adds a text log, read with a layout. */
  public ComparisonBuilder trace(Path file, String layout) {
    keys.append(
        "sources", keys.mappingOf(keys.scalar("trace", file), keys.scalar("layout", layout)));
    return this;
  }

  /** Adds a policy, as {@code ID} or {@code ID:key=value,...}. */
  public ComparisonBuilder policy(String spelling) {
    keys.append("policies", keys.scalar("policy", spelling));
    return this;
  }

  /**
   * Adds an entry of {@code peripherals} as YAML spells it, such as <code>
   * {name: mouse, link: {interval: 7.5ms}}</code>.
   */
  public ComparisonBuilder peripheral(String yaml) {
    keys.append(Peripherals.KEY, keys.parse("peripheral", yaml));
    return this;
  }

  /**
   * Sets a link setting as YAML spells it, such as {@code link("min_update_spacing", "1s")}, or one
   * peripheral's, such as {@code link("mouse.interval", "15ms")}.
   */
  public ComparisonBuilder link(String key, String value) {
    keys.setLink(key, value);
    return this;
  }

  /** Sets the number of runs of each policy on each source. */
  public ComparisonBuilder seeds(int count) {
    keys.set("seeds", count);
    return this;
  }

  /** Sets the seed of the first run. */
  public ComparisonBuilder firstSeed(int seed) {
    keys.set("first_seed", seed);
    return this;
  }

  /** Sets the length of a run. */
  public ComparisonBuilder duration(Duration duration) {
    keys.set("duration", duration);
    return this;
  }

  /** Sets the number of threads, on which the results do not depend. */
  public ComparisonBuilder threads(int count) {
    threads = count;
    return this;
  }

  /**
   * Runs it. A policy that fails is among the findings' failures.
   *
   * @throws AfhException if a name, setting or file is wrong
   */
  public Findings run() {
    return AfhException.translating(
        () -> {
          Experiment experiment = afh.wire().experiments().read(keys.mapping());
          Workers workers =
              new Workers(
                  Values.integer(keys.scalar("threads", threads), 1, Workers.MAX_THREADS),
                  (done, total) -> {});
          Results results =
              new Comparison(experiment, Optional.of(new Invocation("", "")))
                  .run(new Evaluator(workers));
          Notes.warnings(results).forEach(afh::warn);
          return new Findings(results, List.of());
        });
  }
}
