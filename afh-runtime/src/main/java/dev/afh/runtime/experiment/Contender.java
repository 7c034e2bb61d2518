package dev.afh.runtime.experiment;

import dev.afh.runtime.plugin.ConfiguredPolicy;

/** A configured policy under the label that the results give it. */
public record Contender(String label, ConfiguredPolicy policy) {
  public String id() {
    return policy.installed().id();
  }
}
