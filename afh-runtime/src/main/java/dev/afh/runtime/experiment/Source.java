package dev.afh.runtime.experiment;

import dev.afh.api.Measurement;
import dev.afh.runtime.loop.LinkSettings;
import dev.afh.runtime.simulation.Environment;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** An environment, and the link that runs in it for a time. */
public record Source(
    String name,
    Kind kind,
    Environment environment,
    LinkSettings link,
    Duration duration,
    Origin origin) {

  /** What its figures are. */
  public enum Kind {
    SIMULATED,
    REPLAYED
  }

  /**
   * What is needed to read the source again.
   *
   * @param file empty for a built-in scenario
   * @param options such as a trace's layout, by their YAML keys
   */
  public record Origin(Optional<Path> file, String sha256, Map<String, String> options) {}

  /** The connection events of one run. */
  public long events() {
    return duration.dividedBy(link.interval());
  }

  /** The measurements that a policy needs and this source does not have. */
  public List<Measurement> lacksFor(Contender contender) {
    return contender.policy().installed().requiredMeasurements().stream()
        .filter(needed -> !environment.measurements().contains(needed))
        .sorted()
        .toList();
  }
}
