package dev.afh.runtime.source.scenario;

import dev.afh.api.Measurement;
import dev.afh.runtime.simulation.Air;
import dev.afh.runtime.simulation.Environment;
import java.time.Duration;
import java.util.List;
import java.util.Set;

/**
 * A synthetic environment. Its interferers act independently: a packet must survive each of them.
 *
 * @param duration the length of a run, unless the experiment gives one
 * @param crcErrorShare the share of losses that the central sees as CRC errors, not as timeouts
 * @param bursts the interferers with bursts, which only the packet model meets
 */
public record Scenario(
    String description,
    Duration duration,
    double crcErrorShare,
    List<Transmitter> transmitters,
    List<BurstTransmitter> bursts,
    Set<Measurement> measurements)
    implements Environment {

  /** The length of a scenario that states none. */
  static final Duration DEFAULT_DURATION = Duration.ofMinutes(10);

  /** The longest run, and the latest time in a scenario. */
  public static final Duration MAX_DURATION = Duration.ofDays(365);

  @Override
  public Air open(long seed) {
    return new ScenarioAir(this, seed);
  }
}
