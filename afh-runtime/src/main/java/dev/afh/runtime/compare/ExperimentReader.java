package dev.afh.runtime.compare;

import com.google.common.collect.Lists;
import dev.afh.io.Warnings;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Node;
import dev.afh.io.settings.Values;
import dev.afh.runtime.plugin.PolicyVariant;
import dev.afh.runtime.plugin.PolicyVariantReader;
import dev.afh.runtime.settings.LinkKeys;
import dev.afh.runtime.settings.LinkSettings;
import jakarta.inject.Inject;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Resolves the keys of an experiment, whether a file or flags gave them. */
public final class ExperimentReader {
  /** The key that only a sweep takes. */
  public static final String SWEEP = "sweep";

  private static final int DEFAULT_SEEDS = 20;
  private static final int MAX_SEEDS = 100_000;
  private static final List<String> DEFAULT_SCENARIOS =
      List.of("constant-wifi", "slow-dynamics", "fast-dynamics", "residential");
  private static final List<String> KEYS =
      List.of(
          "format_version",
          "sources",
          "policies",
          "link",
          Peripherals.KEY,
          "seeds",
          "first_seed",
          "duration",
          SWEEP);

  private final PolicyVariantReader policies;
  private final SourceReader sources;
  private final Warnings warnings;

  /** An experiment whose sources have no link yet. */
  public record Inputs(List<Source> sources, List<PolicyVariant> policies, Seeds seeds) {
    /** One case for each source. */
    public List<Case> cases(Mapping linkKeys, Warnings warnings) {
      if (sources.stream().anyMatch(LoneSource.class::isInstance)) {
        Peripherals.checkNamed(linkKeys, List.of());
      }
      Set<String> warned = new LinkedHashSet<>();
      List<Case> cases = sources.stream().map(source -> source.on(linkKeys, warned::add)).toList();
      warned.forEach(warnings::warn);
      return cases;
    }
  }

  @Inject
  ExperimentReader(PolicyVariantReader policies, SourceReader sources, Warnings warnings) {
    this.warnings = warnings;
    this.policies = policies;
    this.sources = sources;
  }

  public Experiment read(Mapping keys) {
    Inputs inputs = readInputs(keys);
    return Experiment.of(
        inputs.cases(keys.mapping("link"), warnings), inputs.policies(), inputs.seeds());
  }

  /** Checks everything that is quick to check before it reads any trace. */
  public Inputs readInputs(Mapping keys) {
    List<PolicyVariant> chosen = readPolicies(keys);
    int seeds =
        keys.find("seeds").map(node -> Values.integer(node, 1, MAX_SEEDS)).orElse(DEFAULT_SEEDS);
    long firstSeed = keys.find("first_seed").map(Values::seed).orElse(1L);
    Peripherals peripherals = Peripherals.read(keys);
    LinkSettings link = LinkKeys.readCommon(Peripherals.defaults(keys.mapping("link")));

    return new Inputs(
        sources.read(sourceEntries(keys), link, peripherals, keys.find("duration")),
        chosen,
        new Seeds(firstSeed, seeds));
  }

  /** The policies, of an experiment that is no sweep and has no unknown key. */
  public List<PolicyVariant> readPolicies(Mapping keys) {
    if (keys.has("plugins")) {
      throw keys.require("plugins")
          .place()
          .error(
              "plugins are trusted code, so no file can load them; name the folder with --plugins, or in AFH_PLUGINS");
    }
    keys.upToFormatVersion(1).allowing(KEYS);
    if (keys.has(SWEEP)) {
      throw keys.require(SWEEP)
          .place()
          .error("this experiment is a sweep; run it with 'afh sweep'");
    }
    return keys.find("policies")
        .map(node -> policies.read(entries(node)))
        .orElseGet(policies::defaults);
  }

  /**
   * The case of the first source, whose peripherals have no place yet. A board needs no policy, so
   * none is read.
   */
  public Case readForBoard(Mapping keys) {
    Mapping linkKeys = keys.upToFormatVersion(1).allowing(KEYS).mapping("link");
    Peripherals peripherals = Peripherals.read(keys);
    LinkSettings link = LinkKeys.readCommon(Peripherals.defaults(linkKeys));
    Source source =
        sources.read(sourceEntries(keys).subList(0, 1), link, peripherals, Optional.empty()).get(0);
    if (source instanceof SeveralSource several) {
      Set<String> warned = new LinkedHashSet<>();
      Case unplaced = several.unplaced(linkKeys, warned::add);
      warned.forEach(warnings::warn);
      return unplaced;
    }
    Peripherals.checkNamed(linkKeys, List.of());
    return source.on(linkKeys, warnings);
  }

  private static List<Node> sourceEntries(Mapping keys) {
    return keys.has("sources")
        ? entries(keys.require("sources"))
        : Lists.transform(
            DEFAULT_SCENARIOS, name -> new Node.Scalar("scenario", keys.place(), name));
  }

  private static List<Node> entries(Node list) {
    if (!(list instanceof Node.Sequence sequence)) {
      throw list.mismatch("a list, with '- ' before each entry");
    } else if (sequence.items().isEmpty()) {
      throw list.place()
          .error(
              list.name() + " is empty; add an entry, or leave the key out for the default ones");
    }
    return sequence.items();
  }
}
