package dev.afh.runtime.source.scenario;

import dev.afh.api.ChannelMap;
import dev.afh.api.EnergySurvey;
import dev.afh.link.Reception;
import dev.afh.runtime.central.RandomStream;
import dev.afh.runtime.settings.Phy;
import dev.afh.runtime.simulation.Air;
import dev.afh.runtime.simulation.BurstSource;
import dev.afh.runtime.simulation.ChannelState;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** One run of a scenario. It combines the interferers anew only when one of them changes. */
final class ScenarioAir implements Air {
  private static final Reception CLEAN = reception(0, false);
  private static final Reception CRC_ERROR = reception(1, false);
  private static final Reception TIMEOUT = reception(0, true);

  private final Scenario scenario;
  private final RandomStream random;
  private final RandomStream surveyRandom;
  private final Interferer.Emission[] emissions;
  private final State[] states = new State[ChannelMap.CHANNEL_COUNT];
  private long nextChangeMicros;

  ScenarioAir(Scenario scenario, long seed) {
    this.scenario = scenario;
    random = RandomStream.of(seed, RandomStream.Purpose.INTERFERENCE);
    surveyRandom = RandomStream.of(seed, RandomStream.Purpose.SURVEY);
    emissions = new Interferer.Emission[scenario.transmitters().size()];
    Arrays.fill(emissions, new Interferer.Emission(LossShape.NONE, 0));
    Arrays.setAll(states, channel -> new State());
  }

  @Override
  public ChannelState at(int channel, long timeMicros) {
    if (timeMicros >= nextChangeMicros) {
      advance(timeMicros);
    }
    State state = states[channel];
    if (timeMicros >= state.validUntilMicros) {
      double survival = 1;
      for (Interferer.Emission emission : emissions) {
        survival *= 1 - emission.shape().loss(channel);
      }
      state.loss = 1 - survival;
      state.validUntilMicros = nextChangeMicros;
    }
    return state;
  }

  @Override
  public long steadyUntilMicros(long timeMicros) {
    advance(timeMicros);
    return nextChangeMicros;
  }

  @Override
  public List<BurstSource> bursts(Phy phy) {
    return IntStream.range(0, scenario.bursts().size())
        .mapToObj(i -> scenario.bursts().get(i).open(phy, ofBursts(random, i)))
        .toList();
  }

  /** A transmitter with a loss is on the air during a reading as often as it costs a packet. */
  @Override
  public EnergySurvey survey(long timeMicros) {
    advance(timeMicros);
    int[] energyDbm = new int[ChannelMap.CHANNEL_COUNT];
    Arrays.fill(energyDbm, Transmitter.NOISE_FLOOR_DBM);
    for (int i = 0; i < emissions.length; i++) {
      RandomStream readings = surveyRandom.split(timeMicros).split(i);
      for (int channel = 0; channel < energyDbm.length; channel++) {
        if (readings.uniform(channel) < emissions[i].shape().loss(channel)) {
          energyDbm[channel] =
              Math.max(energyDbm[channel], scenario.transmitters().get(i).levelDbm());
        }
      }
    }
    for (int i = 0; i < scenario.bursts().size(); i++) {
      RandomStream readings = ofBursts(surveyRandom.split(timeMicros), i);
      scenario.bursts().get(i).addToSurvey(energyDbm, timeMicros, ofBursts(random, i), readings);
    }
    return new EnergySurvey(timeMicros, energyDbm);
  }

  /** Negative, to stay clear of the streams of the interferers with a loss. */
  private static RandomStream ofBursts(RandomStream stream, int index) {
    return stream.split(-1L - index);
  }

  private void advance(long timeMicros) {
    nextChangeMicros = Interferer.NEVER;
    for (int i = 0; i < emissions.length; i++) {
      if (timeMicros >= emissions[i].untilMicros()) {
        emissions[i] = scenario.transmitters().get(i).interferer().at(timeMicros, random.split(i));
      }
      nextChangeMicros = Math.min(nextChangeMicros, emissions[i].untilMicros());
    }
  }

  private static Reception reception(int crcErrors, boolean rxTimeout) {
    return new Reception(OptionalInt.of(crcErrors), Optional.of(rxTimeout), OptionalInt.empty());
  }

  private final class State implements ChannelState {
    private double loss;
    private long validUntilMicros;

    @Override
    public double loss() {
      return loss;
    }

    @Override
    public Reception delivered() {
      return CLEAN;
    }

    @Override
    public Reception lost(double draw) {
      return draw < scenario.crcErrorShare() ? CRC_ERROR : TIMEOUT;
    }
  }
}
