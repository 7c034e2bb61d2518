package dev.afh.runtime.compare.sweep;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import dev.afh.io.InputException;
import dev.afh.io.Place;
import dev.afh.io.Text;
import dev.afh.io.Warnings;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Node;
import dev.afh.io.settings.Setting;
import dev.afh.runtime.compare.Case;
import dev.afh.runtime.compare.Experiment;
import dev.afh.runtime.compare.ExperimentReader;
import dev.afh.runtime.compare.ExperimentReader.Inputs;
import dev.afh.runtime.compare.Peripherals;
import dev.afh.runtime.compare.Source;
import dev.afh.runtime.compare.SourceReader;
import dev.afh.runtime.plugin.ConfiguredPolicy;
import dev.afh.runtime.plugin.PolicyVariant;
import dev.afh.runtime.result.SourceDetails;
import dev.afh.runtime.settings.LinkKeys;
import jakarta.inject.Inject;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns an experiment with a {@code sweep} section into one with a point for each combination. Each
 * combination of link keys has cases of its own, made as a comparison with those keys makes them.
 */
public final class Grid {
  private static final int MAX_COMBINATIONS = 10_000;
  private static final long MAX_RUNS = 2_000_000;

  private final ExperimentReader experiments;
  private final Warnings warnings;

  @Inject
  Grid(ExperimentReader experiments, Warnings warnings) {
    this.experiments = experiments;
    this.warnings = warnings;
  }

  /** The cases of one combination of link keys, and the values that those keys came to. */
  private record SweptLink(List<Case> cases, Map<String, @Nullable Object> values) {}

  public Experiment read(Mapping keys) {
    Peripherals peripherals = Peripherals.read(keys);
    List<Axis> axes =
        keys.mapping(ExperimentReader.SWEEP).entries().stream()
            .map(node -> Axis.read(node, peripherals.names()))
            .toList();
    if (axes.isEmpty()) {
      throw keys.place()
          .error(
              "there is nothing to sweep; add a section such as 'sweep: {eafh.alpha: [0, 1, 2]}', or --vary eafh.alpha=0,1,2");
    }
    Place place = keys.require(ExperimentReader.SWEEP).place();
    List<Axis> linkAxes = axes.stream().filter(Axis::isLink).toList();
    linkAxes.forEach(axis -> checkLinkAxis(axis, keys));
    Mapping link = keys.mapping(Axis.LINK);
    Inputs inputs =
        experiments.readInputs(
            withSweptPolicies(keys.without(ExperimentReader.SWEEP), axes)
                .with(with(link, linkAxes.stream().map(axis -> axis.values().apply(0)).toList())));
    axes.forEach(axis -> checkOwner(axis, inputs, peripherals.names()));
    checkSize(place, axes, inputs);

    Set<String> warned = new LinkedHashSet<>();
    Map<List<Node>, SweptLink> links = new HashMap<>();
    for (List<Node> values : combinations(linkAxes)) {
      Mapping linkKeys = with(link, values);
      List<Case> cases = inputs.cases(linkKeys, warned::add);
      Map<String, @Nullable Object> read = new LinkedHashMap<>();
      values.forEach(
          key ->
              read.put(key.name(), valueOf(key, linkKeys, cases.get(0), peripherals, warned::add)));
      links.put(values, new SweptLink(cases, read));
    }
    warned.forEach(warnings::warn);

    Map<String, Experiment.Point> byLabel = new LinkedHashMap<>();
    for (PolicyVariant policy : inputs.policies()) {
      List<Axis> own = axesOf(policy, axes);
      for (List<Node> values : combinations(own)) {
        Experiment.Point point = point(policy, own, values, links);
        if (byLabel.put(point.policy().label(), point) != null) {
          throw place.error(
              Text.quote(point.policy().label())
                  + " is in the grid twice; remove the repeated value");
        }
      }
    }
    List<Experiment.Point> points = List.copyOf(byLabel.values());
    Mapping unswept = withSweptModel(link, linkAxes);
    List<Case> headings = new ArrayList<>();
    for (Source source : inputs.sources()) {
      int index = headings.size();
      headings.add(
          heading(source, unswept, Lists.transform(points, point -> point.cases().get(index))));
    }
    return new Experiment(headings, points, inputs.seeds(), true);
  }

  private static List<List<Node>> combinations(List<Axis> axes) {
    return Lists.cartesianProduct(Lists.transform(axes, Axis::all));
  }

  private static Mapping with(Mapping keys, List<Node> values) {
    Mapping changed = keys;
    for (Node value : values) {
      changed = changed.with(value);
    }
    return changed;
  }

  /** What a swept key came to, on a link that has it. */
  private static @Nullable Object valueOf(
      Node key, Mapping linkKeys, Case swept, Peripherals peripherals, Warnings warnings) {
    if (peripherals.entries().isEmpty()) {
      return LinkKeys.values(swept.link()).get(key.name());
    }
    String bare = key.name().substring(key.name().lastIndexOf('.') + 1);
    OptionalInt place = peripherals.firstWith(key, linkKeys);
    if (place.isEmpty()) {
      warnings.warn(
          Text.format(
              "sweeping %s changes nothing, as each peripheral has its own; sweep NAME.%s",
              Text.printable(bare.equals(key.name()) ? "link." + bare : key.name()), bare));
      return key.plain();
    }
    return LinkKeys.values(swept.info().peripherals().get(place.getAsInt()).link()).get(bare);
  }

  /**
   * The case that stands for a source in the results. It has the link without the swept keys, if
   * that can run, and the details that the swept cases share.
   */
  private static Case heading(Source source, Mapping unswept, List<Case> swept) {
    Case base;
    try {
      base = source.on(unswept, unused -> {});
    } catch (InputException needsSweptKeys) {
      return swept.get(0);
    }
    SourceDetails details = swept.get(0).info().details();
    return swept.stream().allMatch(each -> each.info().details().equals(details))
        ? new Case(base.info().withDetails(details), base.environment(), base.heard())
        : base;
  }

  /** Without a list of policies, those that the axes name are meant. */
  private static Mapping withSweptPolicies(Mapping keys, List<Axis> axes) {
    Map<String, Node> named = new LinkedHashMap<>();
    for (Axis axis : axes) {
      named.putIfAbsent(axis.owner(), new Node.Scalar("policy", axis.node().place(), axis.owner()));
    }
    named.remove(Axis.LINK);
    return keys.has("policies") || named.isEmpty()
        ? keys
        : keys.with(new Node.Sequence("policies", keys.place(), List.copyOf(named.values())));
  }

  /** A swept key of the packet model chooses that model. */
  private static Mapping withSweptModel(Mapping link, List<Axis> linkAxes) {
    return linkAxes.stream().map(Axis::key).anyMatch(LinkKeys.PACKET::contains)
        ? link.with(new Node.Scalar(LinkKeys.MODEL, link.place(), LinkKeys.PACKET_MODEL))
        : link;
  }

  private static void checkLinkAxis(Axis axis, Mapping keys) {
    Place place = axis.node().place();
    if (axis.key().equals(LinkKeys.MODEL)) {
      throw place.error("the two models have different metrics; run one experiment for each");
    } else if (axis.key().equals("interval")
        && !keys.has(Peripherals.KEY)
        && keys.find("sources").orElse(null) instanceof Node.Sequence sources
        && sources.items().stream().anyMatch(SourceReader::isRecording)) {
      throw place.error(
          "a recording is replayed at its own interval; sweep link.interval on scenarios only, or list peripherals and sweep NAME.interval");
    }
  }

  private static void checkOwner(Axis axis, Inputs inputs, List<String> peripherals) {
    Set<String> owners = new LinkedHashSet<>(List.of(Axis.LINK));
    inputs.policies().forEach(policy -> owners.addAll(List.of(policy.label(), policy.id())));
    Place place = axis.node().place();
    if (peripherals.contains(axis.prefix()) && owners.contains(axis.prefix())) {
      throw place.error(
          Text.quote(axis.prefix())
              + " is both a policy and a peripheral, so it is unclear whose setting this is; rename the peripheral");
    } else if (!owners.contains(axis.owner())) {
      owners.addAll(peripherals);
      String kind = peripherals.isEmpty() ? "policy" : "policy or peripheral";
      throw place.error(Text.unknown(kind + " of this experiment", axis.owner(), owners));
    }
  }

  private static void checkSize(Place place, List<Axis> axes, Inputs inputs) {
    BigInteger combinations = BigInteger.ZERO;
    for (PolicyVariant policy : inputs.policies()) {
      Stream<BigInteger> sizes = axesOf(policy, axes).stream().map(Axis::size);
      combinations = combinations.add(sizes.reduce(BigInteger.ONE, BigInteger::multiply));
    }
    BigInteger runs =
        combinations.multiply(
            BigInteger.valueOf((long) inputs.sources().size() * inputs.seeds().count()));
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

  private static Experiment.Point point(
      PolicyVariant policy, List<Axis> axes, List<Node> values, Map<List<Node>, SweptLink> links) {
    List<Node> settings = new ArrayList<>();
    List<Node> linkKeys = new ArrayList<>();
    for (int i = 0; i < axes.size(); i++) {
      (axes.get(i).isLink() ? linkKeys : settings).add(values.get(i));
    }
    SweptLink link = requireNonNull(links.get(linkKeys));
    ConfiguredPolicy varied =
        policy.configured().installed().configure(with(policy.configured().given(), settings));
    Map<String, @Nullable Object> chosen = new LinkedHashMap<>();
    for (Axis axis : axes) {
      chosen.put(
          axis.isLink() ? axis.node().name() : axis.key(),
          (axis.isLink() ? link.values() : varied.overrides()).get(axis.key()));
    }
    return new Experiment.Point(
        new PolicyVariant(label(policy, chosen), varied), link.cases(), link.values());
  }

  private static String label(PolicyVariant policy, Map<String, @Nullable Object> chosen) {
    // A label that only spells the settings must not repeat one that is swept.
    boolean isSpelled = policy.label().equals(policy.configured().spelling());
    Map<String, @Nullable Object> shown =
        new LinkedHashMap<>(isSpelled ? policy.configured().overrides() : Map.of());
    shown.keySet().removeAll(chosen.keySet());
    shown.putAll(chosen);
    return (isSpelled ? policy.id() : policy.label())
        + (shown.isEmpty() ? "" : ":" + Setting.assignments(shown));
  }
}
