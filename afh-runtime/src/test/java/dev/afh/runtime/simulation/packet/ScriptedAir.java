package dev.afh.runtime.simulation.packet;

import dev.afh.runtime.settings.Phy;
import dev.afh.runtime.simulation.Air;
import dev.afh.runtime.simulation.BurstSource;
import dev.afh.runtime.simulation.BurstTrain;
import dev.afh.runtime.simulation.ChannelState;
import java.util.List;
import java.util.stream.IntStream;

/** An air that is clean but for strong bursts at the given times, on every channel. */
record ScriptedAir(List<long[]> stretches) implements Air, BurstTrain {
  /** Each pair of times is the start and the end of a burst. */
  static ScriptedAir of(long... micros) {
    return new ScriptedAir(
        IntStream.range(0, micros.length / 2)
            .mapToObj(i -> new long[] {micros[2 * i], micros[2 * i + 1]})
            .toList());
  }

  @Override
  public ChannelState at(int channel, long timeMicros) {
    return () -> 0;
  }

  @Override
  public List<BurstSource> bursts(Phy phy) {
    BurstSource.Power power = new BurstSource.Power(channel -> 1e6, Long.MAX_VALUE);
    return List.of(new BurstSource(this, micros -> power, true));
  }

  @Override
  public double onAirMicros(double fromMicros, double untilMicros) {
    return stretches.stream()
        .mapToDouble(
            burst ->
                Math.max(
                    0,
                    Math.min((double) burst[1], untilMicros)
                        - Math.max((double) burst[0], fromMicros)))
        .sum();
  }
}
