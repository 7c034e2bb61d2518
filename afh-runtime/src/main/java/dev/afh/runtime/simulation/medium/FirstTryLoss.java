package dev.afh.runtime.simulation.medium;

import com.google.common.base.Suppliers;
import dev.afh.runtime.metrics.TrueLoss;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.settings.PacketSettings;
import dev.afh.runtime.simulation.Air;
import dev.afh.runtime.simulation.BurstSource;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** The chance that an exchange of the link's own packets fails, for the oracle and for pictures. */
public final class FirstTryLoss implements TrueLoss {
  private final PacketSettings settings;
  private final Air air;
  private final List<BurstSource> sources;
  private final List<BurstSource.Power> powers = new ArrayList<>();

  /** Made on demand, as most policies never ask. */
  private final Supplier<List<BurstLoss>> losses;

  private long powersUntilMicros;

  private FirstTryLoss(PacketSettings settings, Air air) {
    this.settings = settings;
    this.air = air;
    sources = air.bursts(settings.phy());
    losses =
        Suppliers.memoize(
            () -> sources.stream().map(source -> new BurstLoss(settings, source)).toList());
  }

  /** The true loss of a link of either model. */
  public static TrueLoss of(LinkSettings link, Air air) {
    return link.packets().<TrueLoss>map(packets -> new FirstTryLoss(packets, air)).orElse(air);
  }

  @Override
  public double loss(int channel, long timeMicros) {
    advance(timeMicros);
    double survival = 1 - AssumedBursts.scale(air.loss(channel, timeMicros), settings);
    for (int i = 0; i < sources.size(); i++) {
      survival *= 1 - losses.get().get(i).at(powers.get(i).on(channel));
    }
    return 1 - survival;
  }

  @Override
  public long steadyUntilMicros(long timeMicros) {
    advance(timeMicros);
    return Math.min(air.steadyUntilMicros(timeMicros), powersUntilMicros);
  }

  private void advance(long timeMicros) {
    if (timeMicros >= powersUntilMicros) {
      powers.clear();
      sources.forEach(source -> powers.add(source.powerAt().apply(timeMicros)));
      powersUntilMicros =
          powers.stream().mapToLong(BurstSource.Power::untilMicros).min().orElse(Long.MAX_VALUE);
    }
  }
}
