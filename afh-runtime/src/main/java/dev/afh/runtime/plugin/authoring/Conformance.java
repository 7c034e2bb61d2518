package dev.afh.runtime.plugin.authoring;

import com.google.common.base.Stopwatch;
import dev.afh.api.ChannelMap;
import dev.afh.io.Place;
import dev.afh.io.Text;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Node;
import dev.afh.io.settings.Yaml;
import dev.afh.runtime.central.PolicyCalls;
import dev.afh.runtime.central.PolicyFailure;
import dev.afh.runtime.plugin.ConfiguredPolicy;
import dev.afh.runtime.plugin.InstalledPolicy;
import dev.afh.runtime.plugin.PluginLoader;
import dev.afh.runtime.plugin.Watchdog;
import dev.afh.runtime.plugin.authoring.SyntheticConnection.Conditions;
import dev.afh.runtime.settings.LinkKeys;
import dev.afh.runtime.settings.LinkSettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Checks a policy against the SPI's contract. Each check loads the plugin anew, so none affects the
 * next.
 */
public final class Conformance {
  private static final int EVENTS = 12_000;

  /** With eight connections at 7.5 ms, this would take half of a core. */
  private static final long MAX_NANOS_PER_EVENT = 500_000;

  private static final Duration SLOW_POLICY_TRIAL = Duration.ofMillis(500);
  private static final Duration COST_TRIAL = Duration.ofMillis(300);
  private static final int MOST_COST_TRIALS = 10;
  private static final Place PLACE = Place.named("plugin check");

  private final Supplier<InstalledPolicy<?>> freshPolicy;
  private final Watchdog watchdog;

  /**
   * What one check found.
   *
   * @param detail why it failed, or what it measured; may be empty
   */
  public record Finding(String check, boolean passed, String detail) {}

  @FunctionalInterface
  private interface Check {
    /** Returns what it measured, or throws {@link PolicyFailure}. */
    String run(PolicyCalls progress);
  }

  public Conformance(Supplier<InstalledPolicy<?>> freshPolicy, Watchdog watchdog) {
    this.watchdog = watchdog;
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
    checks.put("valid maps", progress -> keeps(List.of(loose), Conditions.MOVING_BAND, progress));
    checks.put("the floor", progress -> keeps(floored, Conditions.MOVING_BAND, progress));
    checks.put("the mask", progress -> keeps(masked, Conditions.MOVING_BAND, progress));
    checks.put(
        "same seed, same decisions",
        progress ->
            agrees(
                false,
                "differs between two runs with one seed; take time from the events, and chance from link.random()",
                progress));
    checks.put(
        "no shared state",
        progress ->
            agrees(
                true,
                "decides otherwise beside another connection; keep all state in the selector",
                progress));
    checks.put("total loss", survives(Conditions.TOTAL_LOSS));
    checks.put("gaps", survives(Conditions.GAPS));
    checks.put("multi-packet events", survives(Conditions.MANY_PACKETS));
    checks.put("new parameters", survives(Conditions.NEW_PARAMETERS));
    checks.put("search ranges", progress -> SearchRanges.check(freshPolicy.get()));
    checks.put("cost", this::cost);

    List<Finding> findings = new ArrayList<>();
    for (Map.Entry<String, Check> check : checks.entrySet()) {
      try {
        findings.add(new Finding(check.getKey(), true, watchdog.call(check.getValue()::run)));
      } catch (PolicyFailure e) {
        findings.add(new Finding(check.getKey(), false, e.reason()));
        if (e instanceof Watchdog.Hang) {
          break;
        }
      }
    }
    return findings;
  }

  /** The policy from a new class loader, with its defaults and with each preset. */
  private List<ConfiguredPolicy> freshVariants() {
    InstalledPolicy<?> policy = freshPolicy.get();
    Mapping defaults = mapping("{}");
    return Stream.concat(
            Stream.of(defaults),
            policy.presets().keySet().stream()
                .map(name -> defaults.with(new Node.Scalar("preset", PLACE, name))))
        .map(policy::configure)
        .toList();
  }

  private Check survives(Conditions conditions) {
    return progress -> keeps(List.of(LinkSettings.DEFAULTS), conditions, progress);
  }

  /** Holds every decision to the floor and the mask. */
  private String keeps(List<LinkSettings> links, Conditions conditions, PolicyCalls progress) {
    for (ConfiguredPolicy policy : freshVariants()) {
      boolean isC = PluginLoader.isWasm(policy.installed().origin().path());
      for (LinkSettings link : links) {
        ChannelMap allowed = link.allowedChannels();
        List<ChannelMap> maps =
            policy
                .installed()
                .inContext(
                    () ->
                        run(
                            new SyntheticConnection(policy, link, conditions, 1, progress),
                            progress::heartbeat));
        for (int event = 0; event < maps.size(); event++) {
          ChannelMap map = maps.get(event);
          if (!allowed.containsAll(map)) {
            throw failure(
                policy,
                event,
                "wants the blocked channels "
                    + map.minus(allowed).toRanges()
                    + "; stay within "
                    + (isC ? "link->allowed_channels" : "link.allowedChannels()"));
          } else if (map.size() < link.minChannels()) {
            throw failure(
                policy,
                event,
                "wants "
                    + Text.count(map.size(), "channel")
                    + (isC ? ", and link->min_channels is " : ", and link.minChannels() is ")
                    + link.minChannels());
          }
        }
      }
    }
    return "";
  }

  /** Compares a run on its own with a second run, which may have another connection beside it. */
  private String agrees(boolean hasNeighbour, String problem, PolicyCalls progress) {
    List<ConfiguredPolicy> firsts = freshVariants();
    List<ConfiguredPolicy> seconds = freshVariants();
    for (int variant = 0; variant < firsts.size(); variant++) {
      List<ChannelMap> one = decisions(firsts.get(variant), false, progress);
      List<ChannelMap> other = decisions(seconds.get(variant), hasNeighbour, progress);
      for (int event = 0; event < Math.min(one.size(), other.size()); event++) {
        if (!one.get(event).equals(other.get(event))) {
          throw failure(firsts.get(variant), event, problem);
        }
      }
    }
    return "";
  }

  private static List<ChannelMap> decisions(
      ConfiguredPolicy policy, boolean hasNeighbour, PolicyCalls progress) {
    return policy
        .installed()
        .inContext(
            () -> {
              SyntheticConnection trial =
                  new SyntheticConnection(
                      policy, LinkSettings.DEFAULTS, Conditions.MOVING_BAND, 1, progress);
              Optional<SyntheticConnection> neighbour =
                  hasNeighbour
                      ? Optional.of(
                          new SyntheticConnection(
                              policy,
                              link("{blocked_wifi_channels: [11]}"),
                              Conditions.TOTAL_LOSS,
                              2,
                              progress))
                      : Optional.empty();
              return run(
                  trial,
                  () -> {
                    neighbour.ifPresent(SyntheticConnection::step);
                    progress.heartbeat();
                  });
            });
  }

  private static PolicyFailure failure(ConfiguredPolicy policy, int event, String problem) {
    return new PolicyFailure("at event " + event + ", " + policy.spelling() + " " + problem);
  }

  /** With the defaults. The least of a few trials, as the first ones also pay for compiling. */
  private String cost(PolicyCalls progress) {
    ConfiguredPolicy policy = freshPolicy.get().configure(mapping("{}"));
    double nanos = Double.POSITIVE_INFINITY;
    Stopwatch watch = Stopwatch.createStarted();
    for (int i = 0; i < MOST_COST_TRIALS && watch.elapsed().compareTo(COST_TRIAL) < 0; i++) {
      nanos =
          Math.min(
              nanos,
              policy
                  .installed()
                  .inContext(
                      () -> {
                        SyntheticConnection trial =
                            new SyntheticConnection(
                                policy, LinkSettings.DEFAULTS, Conditions.MOVING_BAND, 1, progress);
                        run(trial, progress::heartbeat);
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
  private static List<ChannelMap> run(SyntheticConnection trial, Runnable afterEach) {
    List<ChannelMap> maps = new ArrayList<>();
    Stopwatch watch = Stopwatch.createStarted();
    while (maps.size() < EVENTS
        && !(watch.elapsed().compareTo(SLOW_POLICY_TRIAL) >= 0
            && trial.nanosPerEvent() > MAX_NANOS_PER_EVENT)) {
      maps.add(trial.step());
      afterEach.run();
    }
    trial.end();
    return maps;
  }

  private static LinkSettings link(String keys) {
    return LinkKeys.read(mapping(keys));
  }

  private static Mapping mapping(String keys) {
    return Mapping.of(Yaml.assignment("settings=" + keys, PLACE));
  }
}
