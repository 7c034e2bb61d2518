package dev.afh.runtime.compare.sweep;

import com.google.common.collect.Lists;
import dev.afh.io.Place;
import dev.afh.io.Text;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Node;
import dev.afh.io.settings.Setting;
import dev.afh.runtime.compare.Experiment;
import dev.afh.runtime.compare.ExperimentReader;
import dev.afh.runtime.compare.Source;
import dev.afh.runtime.plugin.PolicyVariant;
import dev.afh.runtime.result.SourceInfo;
import dev.afh.runtime.settings.LinkKeys;
import dev.afh.runtime.settings.LinkSettings;
import jakarta.inject.Inject;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns an experiment with a {@code sweep} section into one with a policy for each combination. */
public final class Grid {
  private static final int MAX_COMBINATIONS = 10_000;
  private static final long MAX_RUNS = 2_000_000;

  private final ExperimentReader experiments;

  @Inject
  Grid(ExperimentReader experiments) {
    this.experiments = experiments;
  }

  public Experiment read(Mapping keys) {
    List<Axis> axes =
        keys.mapping(ExperimentReader.SWEEP).entries().stream().map(Axis::read).toList();
    if (axes.isEmpty()) {
      throw keys.place()
          .error(
              "there is nothing to sweep; add a section such as 'sweep: {eafh.alpha: [0, 1, 2]}', or --vary eafh.alpha=0,1,2");
    }
    Experiment base =
        experiments.read(
            withSweptModel(withSweptPolicies(keys.without(ExperimentReader.SWEEP), axes), axes));
    axes.forEach(axis -> checkOwner(axis, base));
    checkSize(keys.require(ExperimentReader.SWEEP).place(), axes, base);

    Map<String, PolicyVariant> byLabel = new LinkedHashMap<>();
    for (PolicyVariant policy : base.policies()) {
      List<Axis> own = axesOf(policy, axes);
      List<List<Node>> values =
          own.stream()
              .map(
                  axis ->
                      IntStream.range(0, axis.size().intValueExact())
                          .mapToObj(axis.values())
                          .toList())
              .toList();
      for (List<Node> combination : Lists.cartesianProduct(values)) {
        PolicyVariant varied = vary(policy, own, combination, base);
        if (byLabel.put(varied.label(), varied) != null) {
          throw keys.require(ExperimentReader.SWEEP)
              .place()
              .error(
                  Text.quote(varied.label()) + " is in the grid twice; remove the repeated value");
        }
      }
    }
    return new Experiment(
        base.sources(), List.copyOf(byLabel.values()), base.seeds(), base.firstSeed(), true);
  }

  /** Without a list of policies, those that the axes name are meant. */
  private static Mapping withSweptPolicies(Mapping keys, List<Axis> axes) {
    Map<String, Node> named = new LinkedHashMap<>();
    axes.stream()
        .filter(axis -> !axis.owner().equals(Axis.LINK))
        .forEach(
            axis ->
                named.putIfAbsent(
                    axis.owner(), new Node.Scalar("policy", axis.node().place(), axis.owner())));
    return keys.has("policies") || named.isEmpty()
        ? keys
        : keys.with(new Node.Sequence("policies", keys.place(), List.copyOf(named.values())));
  }

  /** A swept key of the packet model chooses it, and the sources must be read for that model. */
  private static Mapping withSweptModel(Mapping keys, List<Axis> axes) {
    Mapping link = keys.mapping(Axis.LINK);
    for (Axis axis : axes) {
      Place place = axis.node().place();
      if (axis.owner().equals(Axis.LINK) && axis.key().equals(LinkKeys.MODEL)) {
        throw place.error("the two models have different metrics; run one experiment for each");
      } else if (axis.owner().equals(Axis.LINK) && LinkKeys.PACKET.contains(axis.key())) {
        LinkKeys.refuseEventModel(link, axis.key());
        link = link.with(new Node.Scalar(LinkKeys.MODEL, place, LinkKeys.PACKET_MODEL));
      }
    }
    return keys.with(link);
  }

  private static void checkOwner(Axis axis, Experiment base) {
    List<String> owners =
        Stream.concat(
                Stream.of(Axis.LINK),
                base.policies().stream().flatMap(policy -> Stream.of(policy.label(), policy.id())))
            .distinct()
            .toList();
    if (!owners.contains(axis.owner())) {
      throw axis.node()
          .place()
          .error(Text.unknown("policy of this experiment", axis.owner(), owners));
    } else if (axis.node().name().equals("link.interval")
        && base.sources().stream()
            .anyMatch(source -> source.info().kind() == SourceInfo.Kind.REPLAYED)) {
      throw axis.node()
          .place()
          .error(
              "a recording is replayed at its own interval; sweep link.interval on scenarios only");
    }
  }

  private static void checkSize(Place place, List<Axis> axes, Experiment base) {
    BigInteger combinations =
        base.policies().stream()
            .map(
                policy ->
                    axesOf(policy, axes).stream()
                        .map(Axis::size)
                        .reduce(BigInteger.ONE, BigInteger::multiply))
            .reduce(BigInteger.ZERO, BigInteger::add);
    BigInteger runs =
        combinations.multiply(BigInteger.valueOf((long) base.sources().size() * base.seeds()));
    if (combinations.compareTo(BigInteger.valueOf(MAX_COMBINATIONS)) > 0
        || runs.compareTo(BigInteger.valueOf(MAX_RUNS)) > 0) {
      throw place.error(
          Text.format(
              "the grid has %,d combinations and %,d runs, and the limits are %,d and %,d; use coarser steps, fewer settings or fewer seeds",
              combinations, runs, MAX_COMBINATIONS, MAX_RUNS));
    }
  }

  private static List<Axis> axesOf(PolicyVariant policy, List<Axis> axes) {
    return axes.stream()
        .filter(axis -> List.of(Axis.LINK, policy.label(), policy.id()).contains(axis.owner()))
        .toList();
  }

  private static PolicyVariant vary(
      PolicyVariant policy, List<Axis> axes, List<Node> values, Experiment base) {
    Mapping settings = policy.configured().given();
    Mapping link = policy.link();
    for (int i = 0; i < axes.size(); i++) {
      if (axes.get(i).owner().equals(Axis.LINK)) {
        link = link.with(values.get(i));
      } else {
        settings = settings.with(values.get(i));
      }
    }
    PolicyVariant varied =
        new PolicyVariant(
            policy.label(), policy.configured().installed().configure(settings), link);
    Map<String, @Nullable Object> linkValues = Map.of();
    for (Source source : base.sources()) {
      LinkSettings checked = varied.on(source.link());
      if (source.info().duration().compareTo(checked.interval()) < 0) {
        throw link.require("interval").mismatch("no longer than " + source.name());
      }
      linkValues = LinkKeys.values(checked);
    }
    Map<String, @Nullable Object> chosen = new LinkedHashMap<>();
    for (Axis axis : axes) {
      boolean isLink = axis.owner().equals(Axis.LINK);
      chosen.put(
          isLink ? axis.node().name() : axis.key(),
          (isLink ? linkValues : varied.configured().overrides()).get(axis.key()));
    }
    // A label that only spells the settings must not repeat one that is swept.
    boolean isSpelled = policy.label().equals(policy.configured().spelling());
    Map<String, @Nullable Object> shown =
        new LinkedHashMap<>(isSpelled ? policy.configured().overrides() : Map.of());
    shown.keySet().removeAll(chosen.keySet());
    shown.putAll(chosen);
    String label =
        (isSpelled ? policy.id() : policy.label())
            + (shown.isEmpty() ? "" : ":" + Setting.assignments(shown));
    return new PolicyVariant(label, varied.configured(), link);
  }
}
