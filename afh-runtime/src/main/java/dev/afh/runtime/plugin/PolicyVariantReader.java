package dev.afh.runtime.plugin;

import com.google.common.base.Splitter;
import dev.afh.io.Place;
import dev.afh.io.Text;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Node;
import dev.afh.io.settings.Values;
import dev.afh.io.settings.Yaml;
import jakarta.inject.Inject;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Resolves the {@code policies} of an experiment. */
public record PolicyVariantReader(PolicyCatalog catalog) {
  private static final List<String> KEYS = List.of("id", "label", "settings");

  /**
   * A comma inside brackets, or inside a value such as {@code 0-10,22-36}, starts no new setting.
   */
  private static final Pattern NEXT_SETTING = Pattern.compile(",(?=\\s*[A-Za-z_][\\w-]*\\s*=)");

  @Inject
  public PolicyVariantReader {}

  public List<PolicyVariant> defaults() {
    return catalog.comparedByDefault().stream()
        .map(
            policy ->
                new PolicyVariant(
                    policy.id(),
                    policy.configure(Mapping.empty("settings", Place.named(policy.id())))))
        .toList();
  }

  public List<PolicyVariant> read(List<Node> entries) {
    Map<String, PolicyVariant> byLabel = new LinkedHashMap<>();
    for (Node entry : entries) {
      PolicyVariant policy = read(entry);
      if (byLabel.putIfAbsent(policy.label(), policy) != null) {
        throw entry
            .place()
            .error(
                "two policies are called "
                    + Text.quote(policy.label())
                    + "; remove one, or give it another label");
      }
    }
    return List.copyOf(byLabel.values());
  }

  /** Reads a mapping, or the short form {@code ID[:key=value,...]}. */
  public PolicyVariant read(Node entry) {
    Mapping keys =
        entry instanceof Node.Scalar
            ? expand(Values.text(entry), entry.place())
            : Mapping.of(entry).allowing(KEYS);
    ConfiguredPolicy policy = catalog.find(keys.require("id")).configure(keys.mapping("settings"));
    return new PolicyVariant(
        keys.find("label").map(Values::text).orElseGet(policy::spelling), policy);
  }

  private static Mapping expand(String spelling, Place place) {
    List<String> parts = Splitter.on(':').limit(2).trimResults().splitToList(spelling);
    List<Node> settings =
        parts.size() == 1
            ? List.of()
            : Splitter.on(NEXT_SETTING)
                .omitEmptyStrings()
                .splitToStream(parts.get(1))
                .map(text -> Yaml.assignment(text, place))
                .toList();
    return new Mapping(
        "a policy",
        place,
        List.of(
            new Node.Scalar("id", place, parts.get(0)), new Mapping("settings", place, settings)));
  }
}
