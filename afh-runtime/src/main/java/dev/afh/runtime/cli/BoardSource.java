package dev.afh.runtime.cli;

import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Node;
import dev.afh.runtime.compare.Case;
import dev.afh.runtime.compare.SourceReader;
import dev.afh.runtime.settings.LinkKeys;
import java.util.List;

/** Reads the air and the traffic of a virtual board, whose host decides the rest of its links. */
final class BoardSource {
  private static final List<String> HOST_KEYS = List.of("peripheral_latency", "policy_samples");

  private BoardSource() {}

  static Case read(SourceReader sources, Node entry, Mapping linkKeys) {
    for (Node key : linkKeys.entries()) {
      boolean isModelKey =
          key.name().equals(LinkKeys.MODEL) || LinkKeys.PACKET.contains(key.name());
      if (!isModelKey || HOST_KEYS.contains(key.name())) {
        throw key.place()
            .error(
                key.name()
                    + " has no effect on a virtual board, as its host decides it; leave it out");
      }
    }
    return sources.read(entry, linkKeys);
  }
}
