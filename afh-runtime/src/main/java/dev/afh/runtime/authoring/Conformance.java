package dev.afh.runtime.authoring;

import dev.afh.api.ChannelMap;
import dev.afh.firmware.Deadline;
import dev.afh.runtime.io.Place;
import dev.afh.runtime.io.Text;
import dev.afh.runtime.loop.LinkSettings;
import dev.afh.runtime.loop.PolicyFailure;
import dev.afh.runtime.plugin.ConfiguredPolicy;
import dev.afh.runtime.plugin.InstalledPolicy;
import dev.afh.runtime.plugin.Watchdog;
import dev.afh.runtime.settings.Mapping;
import dev.afh.runtime.settings.RecordBinder;
import dev.afh.runtime.settings.Yaml;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Checks a policy against the SPI's contract. Each check loads the plugin anew, so none taints the
 * next.
 */
public final class Conformance {
  private static final int EVENTS = 12_000;

  /** With eight connections at 7.5 ms, this would take half of a core. */
  private static final long MAX_NANOS_PER_EVENT = 500_000;

  private static final Duration SLOW_POLICY_TRIAL = Duration.ofMillis(500);
  private static final Place PLACE = Place.named("plugin check");

  private final Supplier<InstalledPolicy<?>> freshPolicy;

  /**
   * What one check found.
   *
   * @param detail why it failed, or what it measured; may be empty
   */
  public record Finding(String check, boolean passed, String detail) {}

  @FunctionalInterface
  private interface Check {
    /** Returns what it measured, or throws {@link PolicyFailure}. */
    String run(Runnable progress);
  }

  public Conformance(Supplier<InstalledPolicy<?>> freshPolicy) {
    this.freshPolicy = freshPolicy;
  }

  /** Runs the checks. After a hang, the rest would hang too, so they are left out. */
  public List<Finding> run() {
    LinkSettings loose = link("{min_channels: 2}");
    List<LinkSettings> masked =
        List.of(
            link("{blocked_wifi_channels: [6], blocked_channels: [0, 36], interval: 7.5ms}"),
            link("{blocked_channels: 1-35, min_channels: 2}"));
    List<LinkSettings> floored =
        List.of(
            LinkSettings.DEFAULTS,
            link("{min_channels: 15, min_update_spacing: 1s, interval: 1s}"),
            link("{min_channels: 37}"));
    Map<String, Check> checks = new LinkedHashMap<>();
    checks.put(
        "valid maps",
        progress ->
            keeps(List.of(loose), Trial.Conditions.MOVING_BAND, Conformance::floor, progress));
    checks.put(
        "the floor",
        progress -> keeps(floored, Trial.Conditions.MOVING_BAND, Conformance::floor, progress));
    checks.put(
        "the mask",
        progress -> keeps(masked, Trial.Conditions.MOVING_BAND, Conformance::mask, progress));
    checks.put(
        "same seed, same decisions",
        progress ->
            agree(
                decisions(false, progress),
                decisions(false, progress),
                "two runs with one seed differ at event %d; take time from the events, and chance from link.random()"));
    checks.put(
        "no shared state",
        progress ->
            agree(
                decisions(false, progress),
                decisions(true, progress),
                "beside another connection, it decides otherwise at event %d; keep all state in the selector"));
    checks.put(
        "total loss",
        progress ->
            keeps(
                List.of(LinkSettings.DEFAULTS),
                Trial.Conditions.TOTAL_LOSS,
                Conformance::floor,
                progress));
    checks.put(
        "gaps",
        progress ->
            keeps(
                List.of(LinkSettings.DEFAULTS),
                Trial.Conditions.GAPS,
                Conformance::floor,
                progress));
    checks.put(
        "multi-packet events",
        progress ->
            keeps(
                List.of(LinkSettings.DEFAULTS),
                Trial.Conditions.MANY_PACKETS,
                Conformance::floor,
                progress));
    checks.put("cost", this::cost);

    List<Finding> findings = new ArrayList<>();
    for (Map.Entry<String, Check> check : checks.entrySet()) {
      try {
        findings.add(new Finding(check.getKey(), true, Watchdog.call(check.getValue()::run)));
      } catch (PolicyFailure e) {
        findings.add(new Finding(check.getKey(), false, e.reason()));
        if (e instanceof Watchdog.Hang) {
          break;
        }
      }
    }
    return findings;
  }

  /** Holds every decision to a rule, with the defaults and with each preset. */
  private String keeps(
      List<LinkSettings> links,
      Trial.Conditions conditions,
      BiFunction<LinkSettings, ChannelMap, String> breach,
      Runnable progress) {
    InstalledPolicy<?> policy = freshPolicy.get();
    for (ConfiguredPolicy configured :
        Stream.concat(
                Stream.of("{}"),
                policy.presets().keySet().stream()
                    .map(name -> "{preset: '" + name.replace("'", "''") + "'}"))
            .map(keys -> policy.configure(mapping(keys)))
            .toList()) {
      for (LinkSettings link : links) {
        List<ChannelMap> maps =
            policy.inContext(() -> run(new Trial(configured, link, conditions, 1), progress));
        for (int event = 0; event < maps.size(); event++) {
          String problem = breach.apply(link, maps.get(event));
          if (!problem.isEmpty()) {
            throw new PolicyFailure(
                "at event " + event + ", " + configured.spelling() + " wants " + problem);
          }
        }
      }
    }
    return "";
  }

  private static String floor(LinkSettings link, ChannelMap map) {
    return map.size() >= link.minChannels()
        ? ""
        : Text.count(map.size(), "channel") + ", and link.minChannels() is " + link.minChannels();
  }

  private static String mask(LinkSettings link, ChannelMap map) {
    ChannelMap blocked = map.minus(link.allowedChannels());
    return blocked.size() == 0
        ? ""
        : "the blocked channels " + blocked.toRanges() + "; stay within link.allowedChannels()";
  }

  private List<ChannelMap> decisions(boolean hasNeighbour, Runnable progress) {
    ConfiguredPolicy policy = freshPolicy.get().configure(mapping("{}"));
    return policy
        .installed()
        .inContext(
            () -> {
              Trial trial =
                  new Trial(policy, LinkSettings.DEFAULTS, Trial.Conditions.MOVING_BAND, 1);
              Optional<Trial> neighbour =
                  hasNeighbour
                      ? Optional.of(
                          new Trial(
                              policy,
                              link("{blocked_wifi_channels: [11]}"),
                              Trial.Conditions.TOTAL_LOSS,
                              2))
                      : Optional.empty();
              return run(
                  trial,
                  () -> {
                    neighbour.ifPresent(Trial::step);
                    progress.run();
                  });
            });
  }

  private static String agree(List<ChannelMap> one, List<ChannelMap> other, String problem) {
    IntStream.range(0, Math.min(one.size(), other.size()))
        .filter(event -> !one.get(event).equals(other.get(event)))
        .findFirst()
        .ifPresent(
            event -> {
              throw new PolicyFailure(problem.replace("%d", Integer.toString(event)));
            });
    return "";
  }

  /** The least of a few trials, as the first ones also pay for compiling. */
  private String cost(Runnable progress) {
    ConfiguredPolicy policy = freshPolicy.get().configure(mapping("{}"));
    double nanos = Double.POSITIVE_INFINITY;
    for (Deadline end = Deadline.in(Duration.ofMillis(300)); !end.hasPassed(); ) {
      nanos =
          Math.min(
              nanos,
              policy
                  .installed()
                  .inContext(
                      () -> {
                        Trial trial =
                            new Trial(
                                policy, LinkSettings.DEFAULTS, Trial.Conditions.MOVING_BAND, 1);
                        run(trial, progress);
                        return trial.nanosPerEvent();
                      }));
    }
    String measured = Text.format("about %,.1f µs an event on this machine", nanos / 1000);
    if (nanos > MAX_NANOS_PER_EVENT) {
      throw new PolicyFailure(
          measured + "; above " + MAX_NANOS_PER_EVENT / 1000 + " µs, a live run may drop reports");
    }
    return measured;
  }

  /** The decisions of a trial; fewer of them for a policy so slow that it fails on cost anyway. */
  private static List<ChannelMap> run(Trial trial, Runnable afterEach) {
    List<ChannelMap> maps = new ArrayList<>();
    Deadline end = Deadline.in(SLOW_POLICY_TRIAL);
    while (maps.size() < EVENTS
        && !(end.hasPassed() && trial.nanosPerEvent() > MAX_NANOS_PER_EVENT)) {
      maps.add(trial.step());
      afterEach.run();
    }
    return maps;
  }

  private static LinkSettings link(String keys) {
    return RecordBinder.override(LinkSettings.DEFAULTS, mapping(keys));
  }

  private static Mapping mapping(String keys) {
    return Mapping.of(Yaml.assignment("settings=" + keys, PLACE));
  }
}
