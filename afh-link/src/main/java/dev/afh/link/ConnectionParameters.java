package dev.afh.link;

import dev.afh.api.LinkParameters;
import java.time.Duration;

/** A connection's timing. */
public record ConnectionParameters(Duration interval, int peripheralLatency, int subrateFactor)
    implements LinkParameters {
  /** Without subrating, as every connection starts. */
  public ConnectionParameters(Duration interval, int peripheralLatency) {
    this(interval, peripheralLatency, 1);
  }
}
