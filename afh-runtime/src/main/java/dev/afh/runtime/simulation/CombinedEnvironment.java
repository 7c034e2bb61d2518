package dev.afh.runtime.simulation;

import com.google.common.collect.RangeSet;
import dev.afh.api.Measurement;
import dev.afh.link.Reception;
import dev.afh.runtime.settings.Phy;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What one peripheral hears: the environment of all, and its own on top. A packet must survive
 * both.
 *
 * @param salt sets the chance in its own apart from that in any other
 */
public record CombinedEnvironment(Environment shared, Environment own, int salt)
    implements Environment {
  @Override
  public Air open(long seed) {
    return new Both(shared.open(seed), own.open(seed + ((2L * salt + 1) << Integer.SIZE)));
  }

  @Override
  public Set<Measurement> measurements() {
    return shared.measurements();
  }

  @Override
  public List<RangeSet<Long>> gaps() {
    return shared.gaps();
  }

  private record Both(Air shared, Air own) implements Air {
    @Override
    public ChannelState at(int channel, long timeMicros) {
      return new State(shared.at(channel, timeMicros), own.loss(channel, timeMicros));
    }

    @Override
    public long steadyUntilMicros(long timeMicros) {
      return Math.min(shared.steadyUntilMicros(timeMicros), own.steadyUntilMicros(timeMicros));
    }

    @Override
    public List<BurstSource> bursts(Phy phy) {
      return Stream.concat(shared.bursts(phy).stream(), own.bursts(phy).stream()).toList();
    }

    @Override
    public boolean isEstimated() {
      return shared.isEstimated();
    }
  }

  private record State(ChannelState shared, double ownLoss) implements ChannelState {
    @Override
    public double loss() {
      return 1 - (1 - shared.loss()) * (1 - ownLoss);
    }

    @Override
    public Reception delivered() {
      return shared.delivered();
    }

    @Override
    public boolean isGuess() {
      return shared.isGuess();
    }
  }
}
