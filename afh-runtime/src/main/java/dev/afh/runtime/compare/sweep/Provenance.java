package dev.afh.runtime.compare.sweep;

import com.google.common.collect.Maps;
import dev.afh.io.Text;
import dev.afh.runtime.compare.Plan;
import dev.afh.runtime.plugin.PolicyCatalog;
import dev.afh.runtime.result.Version;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The code that makes a sweep's runs. No other code can finish it, as its figures might differ.
 *
 * @param pluginHashes the SHA-256 of each policy's plugin, by the policy's id
 */
public record Provenance(String release, Map<String, String> pluginHashes) {
  /** This release, with these policies. */
  public static Provenance of(PolicyCatalog catalog) {
    Map<String, String> hashes = new HashMap<>();
    catalog.all().forEach(policy -> hashes.put(policy.id(), policy.origin().sha256()));
    return new Provenance(Version.CURRENT, hashes);
  }

  static Provenance of(Plan plan) {
    Map<String, String> hashes = new TreeMap<>();
    plan.policies().forEach(policy -> hashes.put(policy.id(), policy.sha256()));
    return new Provenance(plan.version(), hashes);
  }

  /** The release and the plugins that the other lacks, as a phrase; empty if it has them all. */
  Optional<String> lackedBy(Provenance other) {
    boolean isSameRelease = release.equals(other.release);
    List<String> lacked = new ArrayList<>(isSameRelease ? List.of() : List.of("afh " + release));
    pluginHashes.forEach(
        (id, hash) -> {
          String theirs = other.pluginHashes.get(id);
          // Each release has its own bundled plugins, so naming the release covers those.
          if (theirs == null || (isSameRelease && !theirs.equals(hash))) {
            lacked.add("the plugin of " + Text.quote(id) + " whose SHA-256 is " + hash);
          }
        });
    return lacked.isEmpty() ? Optional.empty() : Optional.of(String.join(" with ", lacked));
  }

  /** The same of the policies that both run, as another policy makes another experiment. */
  Optional<String> unlike(Provenance other) {
    return new Provenance(release, Maps.filterKeys(pluginHashes, other.pluginHashes::containsKey))
        .lackedBy(other);
  }
}
