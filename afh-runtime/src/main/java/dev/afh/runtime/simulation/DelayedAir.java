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
    return air.bursts(phy).stream()
        .map(
            source ->
                new BurstSource(
                    new Train(source.train(), startMicros),
                    micros -> new Power(source.powerAt().apply(startMicros + micros), startMicros),
                    source.reachesCentral()))
        .toList();
  }

  private record Train(BurstTrain train, long startMicros) implements BurstTrain {
    @Override
    public double onAirMicros(double fromMicros, double untilMicros) {
      return train.onAirMicros(startMicros + fromMicros, startMicros + untilMicros);
    }

    @Override
    public double duty() {
      return train.duty();
    }
  }

  private record Power(BurstSource.Power power, long startMicros) implements BurstSource.Power {
    @Override
    public double on(int channel) {
      return power.on(channel);
    }

    @Override
    public long untilMicros() {
      return power.untilMicros() - startMicros;
    }
  }
}
