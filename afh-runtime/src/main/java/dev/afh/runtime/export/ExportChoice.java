package dev.afh.runtime.export;

import dev.afh.api.Durations;
import dev.afh.firmware.host.Classification;
import dev.afh.io.Place;
import dev.afh.io.Text;
import dev.afh.io.Warnings;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Node;
import dev.afh.io.settings.Values;
import dev.afh.runtime.compare.ExperimentReader;
import dev.afh.runtime.compare.Peripherals;
import dev.afh.runtime.plugin.PolicyVariant;
import dev.afh.runtime.settings.LinkKeys;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What an export is made of.
 *
 * @param place where the policy was chosen
 * @param link the keys of its link
 * @param links how many the C has room for, unless its build says otherwise
 * @param undecided the keys of an experiment that no export can keep
 */
public record ExportChoice(
    PolicyVariant policy, Place place, Mapping link, int links, List<String> undecided) {
  static final String SPACING = "min_update_spacing";

  /** From the command line alone. */
  public static ExportChoice of(PolicyVariant policy, Place place, Mapping link) {
    return new ExportChoice(policy, place, withSpacing(link), 1, List.of());
  }

  /** One of an experiment's policies with that experiment's rules, and {@code overrides} on top. */
  public static ExportChoice of(
      ExperimentReader reader,
      Mapping experiment,
      Optional<Node> label,
      Mapping overrides,
      Warnings warnings) {
    PolicyVariant policy = choose(reader.readPolicies(experiment), label, experiment.place());
    Mapping link = experiment.mapping("link");
    Peripherals peripherals = Peripherals.read(experiment);
    List<Node> given =
        Stream.concat(link.entries().stream(), peripherals.linkKeys().stream()).toList();
    for (Node key : given) {
      if (key.name().endsWith("policy_samples")
          && Values.text(key).equals("first_try")
          && !link.has("policy_samples")) {
        warnings.warn(key.place() + ": " + Exporter.COUNTS_EVERY_TRY);
      }
    }
    link = Peripherals.defaults(link);
    Duration spacing = LinkKeys.readCommon(link).minUpdateSpacing();
    if (spacing.compareTo(Classification.SPACING) < 0 && !overrides.has(SPACING)) {
      warnings.warn(
          Text.format(
              "%s: the experiment leaves %s between maps, but a host must leave 1s, so the export does, and may do worse than the experiment showed; compare again with --set link.%s=1s",
              link.find(SPACING).map(Node::place).orElse(experiment.place()),
              Durations.format(spacing),
              SPACING));
      link = link.without(SPACING);
    }
    for (Node key : overrides.entries()) {
      link = link.with(key);
    }
    return new ExportChoice(
        policy,
        label.map(Node::place).orElse(experiment.place()),
        withSpacing(link),
        Math.max(1, peripherals.count()),
        given.stream()
            .map(key -> key.name().substring(key.name().lastIndexOf('.') + 1))
            .filter(LinkKeys::isOfOneConnection)
            .distinct()
            .toList());
  }

  private static Mapping withSpacing(Mapping link) {
    return link.has(SPACING) ? link : link.with(new Node.Scalar(SPACING, link.place(), "1s"));
  }

  private static PolicyVariant choose(
      List<PolicyVariant> policies, Optional<Node> label, Place file) {
    List<String> labels = policies.stream().map(PolicyVariant::label).toList();
    if (label.isPresent()) {
      return policies.get(labels.indexOf(Values.oneOf(label.get(), "label", labels)));
    } else if (policies.size() > 1) {
      throw file.error(
          "has several policies; write the label of one after 'afh export': "
              + String.join(", ", labels));
    }
    return policies.get(0);
  }
}
