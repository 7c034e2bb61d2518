package dev.afh.runtime.live;

import dev.afh.api.Measurement;
import dev.afh.firmware.host.HostSettings;
import dev.afh.runtime.plugin.PolicyVariant;
import dev.afh.runtime.settings.LinkSettings;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;

/**
 * What to run on a board.
 *
 * @param duration in link time; empty to run until stopped
 * @param metrics where Prometheus may scrape
 */
public record LiveSettings(
    HostSettings host,
    LinkSettings link,
    PolicyVariant policy,
    Optional<Duration> duration,
    Optional<Path> record,
    Optional<Path> snoop,
    Optional<Rotation> rotation,
    Optional<InetSocketAddress> metrics,
    long seed) {

  /** What a QoS report tells. */
  static final Set<Measurement> REPORTED = Set.of(Measurement.CRC_ERRORS, Measurement.RX_TIMEOUT);

  /** Whether a proxied host chooses the peers, so that any may come, at any time. */
  boolean isProxied() {
    return host.peers().isEmpty();
  }
}
