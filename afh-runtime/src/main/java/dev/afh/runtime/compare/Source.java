package dev.afh.runtime.compare;

import dev.afh.io.Text;
import dev.afh.io.settings.Mapping;
import dev.afh.runtime.result.SourceInfo;
import dev.afh.runtime.settings.LinkKeys;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.simulation.Environment;

/** An environment, and the link that runs in it for a time. */
public record Source(SourceInfo info, Environment environment) {
  public String name() {
    return info.name();
  }

  public LinkSettings link() {
    return info.link();
  }

  /** Refuses {@code link} keys that ask for the one-packet model, if its bursts need the other. */
  public void checkModel(Mapping linkKeys) {
    if (link().packets().isPresent()) {
      LinkKeys.refuseEventModel(linkKeys, Text.quote(name()) + " has bursts, and so");
    }
  }
}
