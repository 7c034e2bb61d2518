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
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Checks a policy against the SPI's contract. Each check loads the plugin anew, so none affects the
 * next.
 */
public record Conformance(Supplier<InstalledPolicy<?>> freshPolicy, Watchdog watchdog) {
  private static final int EVENTS = 12_000;

  /** With eight connections at 7.5 ms, this would take half of a core. */
  private static final long MAX_NANOS_PER_EVENT = 500_000;

  private static final Duration SLOW_POLICY_TRIAL = Duration.ofMillis(500);
  private static final Duration COST_TRIAL = Duration.ofMillis(300);
  private static final int MOST_COST_TRIALS = 10;
  private static final Place PLACE = Place.named("plugin check");
  private static final LinkSettings NEIGHBOUR = link("{blocked_wifi_channels: [11]}");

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

  /** A selector's decisions on one connection, and the time that it took for each. */
  private record Trial(List<ChannelMap> maps, double nanosPerEvent) {}

  /** Runs the checks. After a hang, the rest would hang too, so they are left out. */
  public List<Finding> run() {
    List<LinkSettings> usual = List.of(LinkSettings.DEFAULTS);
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
    checks.put("valid maps", keeps(List.of(loose), Conditions.MOVING_BAND));
    checks.put("the floor", keeps(floored, Conditions.MOVING_BAND));
    checks.put("the mask", keeps(masked, Conditions.MOVING_BAND));
    checks.put("same seed, same decisions", progress -> agrees(false, progress));
    checks.put("no shared state", progress -> agrees(true, progress));
    checks.put("total loss", keeps(usual, Conditions.TOTAL_LOSS));
    checks.put("gaps", keeps(usual, Conditions.GAPS));
    checks.put("multi-packet events", keeps(usual, Conditions.MANY_PACKETS));
    checks.put("new parameters", keeps(usual, Conditions.NEW_PARAMETERS));
    checks.put("hang-ups", keeps(usual, Conditions.HANG_UPS));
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

  private Check keeps(List<LinkSettings> links, Conditions conditions) {
    return progress -> {
      for (ConfiguredPolicy policy : freshVariants()) {
        for (LinkSettings link : links) {
          checkMaps(policy, link, trial(policy, link, conditions, false, progress).maps());
        }
      }
      return "";
    };
  }

  /** Holds every decision to the floor and the mask. */
  private static void checkMaps(ConfiguredPolicy policy, LinkSettings link, List<ChannelMap> maps) {
    boolean isC = PluginLoader.isWasm(policy.installed().origin().path());
    ChannelMap allowed = link.allowedChannels();
    for (int event = 0; event < maps.size(); event++) {
      ChannelMap map = maps.get(event);
      if (!allowed.containsAll(map)) {
        String blocked = map.minus(allowed).toRanges();
        String mask = isC ? "link->allowed_channels" : "link.allowedChannels()";
        throw failure(
            policy, event, "wants the blocked channels " + blocked + "; stay within " + mask);
      } else if (map.size() < link.minChannels()) {
        String wanted = Text.count(map.size(), "channel");
        String floor = isC ? "link->min_channels" : "link.minChannels()";
        throw failure(
            policy, event, "wants " + wanted + ", and " + floor + " is " + link.minChannels());
      }
    }
  }

  /** Compares a run on its own with a second run, which may have another connection beside it. */
  private String agrees(boolean hasNeighbour, PolicyCalls progress) {
    String problem =
        hasNeighbour
            ? "decides otherwise beside another connection; keep all state in the selector"
            : "differs between two runs with one seed; take time from the events, and chance from link.random()";
    List<ConfiguredPolicy> firsts = freshVariants();
    List<ConfiguredPolicy> seconds = freshVariants();
    for (int variant = 0; variant < firsts.size(); variant++) {
      List<ChannelMap> one = usualTrial(firsts.get(variant), false, progress).maps();
      List<ChannelMap> other = usualTrial(seconds.get(variant), hasNeighbour, progress).maps();
      for (int event = 0; event < Math.min(one.size(), other.size()); event++) {
        if (!one.get(event).equals(other.get(event))) {
          throw failure(firsts.get(variant), event, problem);
        }
      }
    }
    return "";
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
      nanos = Math.min(nanos, usualTrial(policy, false, progress).nanosPerEvent());
    }
    String measured = Text.format("about %,.1f µs an event on this machine", nanos / 1000);
    if (nanos > MAX_NANOS_PER_EVENT) {
      throw new PolicyFailure(
          measured + "; above " + MAX_NANOS_PER_EVENT / 1000 + " µs, a live run may drop reports");
    }
    return measured;
  }

  private static Trial usualTrial(
      ConfiguredPolicy policy, boolean hasNeighbour, PolicyCalls progress) {
    return trial(policy, LinkSettings.DEFAULTS, Conditions.MOVING_BAND, hasNeighbour, progress);
  }

  /** It is shorter for a policy so slow that it fails on cost anyway. */
  private static Trial trial(
      ConfiguredPolicy policy,
      LinkSettings link,
      Conditions conditions,
      boolean hasNeighbour,
      PolicyCalls progress) {
    Supplier<Trial> run =
        () -> {
          SyntheticConnection own = new SyntheticConnection(policy, link, conditions, 1, progress);
          SyntheticConnection neighbour =
              hasNeighbour
                  ? new SyntheticConnection(policy, NEIGHBOUR, Conditions.TOTAL_LOSS, 2, progress)
                  : null;
          List<ChannelMap> maps = new ArrayList<>();
          Stopwatch watch = Stopwatch.createStarted();
          while (maps.size() < EVENTS
              && !(watch.elapsed().compareTo(SLOW_POLICY_TRIAL) >= 0
                  && own.nanosPerEvent() > MAX_NANOS_PER_EVENT)) {
            maps.add(own.step());
            if (neighbour != null) {
              neighbour.step();
            }
            progress.heartbeat();
          }
          own.end();
          return new Trial(maps, own.nanosPerEvent());
        };
    return policy.installed().inContext(run);
  }

  private static LinkSettings link(String keys) {
    return LinkKeys.read(mapping(keys));
  }

  private static Mapping mapping(String keys) {
    return Mapping.of(Yaml.assignment("settings=" + keys, PLACE));
  }
}
