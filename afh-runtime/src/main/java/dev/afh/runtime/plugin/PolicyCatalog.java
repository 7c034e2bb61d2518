package dev.afh.runtime.plugin;

import static java.util.Objects.requireNonNull;

import dev.afh.io.Text;
import dev.afh.io.settings.Node;
import dev.afh.io.settings.Values;
import jakarta.inject.Inject;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The policies that users can choose from. */
public final class PolicyCatalog {
  /** These are compared by default, and listed first. The rest follow by id. */
  private static final List<String> LEADING =
      List.of("noafh", "pdr-exclusion", "eafh", "spectrum", "oracle");

  private final Map<String, InstalledPolicy<?>> policies = new LinkedHashMap<>();

  @Inject
  public PolicyCatalog(Map<String, InstalledPolicy<?>> discovered) {
    Stream.concat(
            LEADING.stream().filter(discovered::containsKey), discovered.keySet().stream().sorted())
        .forEach(id -> policies.put(id, requireNonNull(discovered.get(id))));
  }

  public List<InstalledPolicy<?>> all() {
    return List.copyOf(policies.values());
  }

  /** The leading policies, and those from folders that the user named. */
  public List<InstalledPolicy<?>> comparedByDefault() {
    return policies.values().stream()
        .filter(policy -> LEADING.contains(policy.id()) || !policy.origin().isBundled())
        .toList();
  }

  /** The policy whose id the node holds. */
  public InstalledPolicy<?> find(Node id) {
    InstalledPolicy<?> policy = policies.get(Values.text(id));
    if (policy == null) {
      throw id.place()
          .error(
              Text.unknown("policy", Values.text(id), policies.keySet())
                  + "; or, for one of your own, name its jar or folder with --plugins");
    }
    return policy;
  }
}
