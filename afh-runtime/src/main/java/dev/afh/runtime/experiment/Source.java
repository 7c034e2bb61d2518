package dev.afh.runtime.experiment;

import dev.afh.runtime.loop.LinkSettings;
import dev.afh.runtime.simulation.Environment;

/** An environment, and the link that runs in it for a time. */
public record Source(SourceInfo info, Environment environment) {
  public String name() {
    return info.name();
  }

  public LinkSettings link() {
    return info.link();
  }
}
