package dev.afh.runtime.simulation;

import dev.afh.runtime.settings.Phy;
import java.util.List;

/** An air as a link meets it that starts later than the air does. */
public record DelayedAir(Air air, long startMicros) implements Air {
  @Override
  public ChannelState at(int channel, long timeMicros) {
    return air.at(channel, startMicros + timeMicros);
  }

  @Override
  public List<BurstSource> bursts(Phy phy) {
    return air.bursts(phy).stream().map(this::delayed).toList();
  }

  private BurstSource delayed(BurstSource source) {
    return new BurstSource(
        (from, until) -> source.train().onAirMicros(startMicros + from, startMicros + until),
        micros -> {
          BurstSource.Power power = source.powerAt().apply(startMicros + micros);
          return new BurstSource.Power(power.byChannel(), power.untilMicros() - startMicros);
        },
        source.reachesCentral());
  }
}
