package dev.afh.runtime.compare;

import dev.afh.runtime.plugin.PolicyVariant;
import dev.afh.runtime.result.SourceDetails;
import dev.afh.runtime.result.SourceInfo;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.simulation.Environment;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A source with its link: all that a run needs but a policy and a seed. It is immutable, so that
 * every policy and seed can share it.
 *
 * @param environment of its one link; with several, what the central surveys
 * @param heard the environment of each of {@link SourceInfo#peripherals()}
 */
public record Case(SourceInfo info, Environment environment, List<Environment> heard) {
  /** With one link. */
  public Case(SourceInfo info, Environment environment) {
    this(info, environment, List.of());
  }

  /** An environment that a program has made, on the link exactly as given. */
  public static Case of(
      String name, Environment environment, LinkSettings link, Duration duration) {
    return new Case(
        new SourceInfo(
            name,
            SourceInfo.Kind.SIMULATED,
            link,
            duration,
            Optional.empty(),
            new SourceDetails.Simulated("", Optional.empty()),
            Map.of()),
        environment);
  }

  public String name() {
    return info.name();
  }

  public LinkSettings link() {
    return info.link();
  }

  /** Why a policy cannot run here; empty if it can. */
  public Optional<String> whyUnfitFor(PolicyVariant policy) {
    return policy
        .lacks(environment.measurements())
        .map(lacking -> "it needs " + lacking + ", which this source lacks");
  }
}
