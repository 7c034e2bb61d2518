package dev.afh.runtime.simulation.medium;

import dev.afh.runtime.central.RandomStream;
import dev.afh.runtime.settings.PacketSettings;
import dev.afh.runtime.simulation.Air;
import dev.afh.runtime.simulation.ChannelState;

/** Carries the packets of one link through an air's losses and its bursts. */
public final class Medium {
  private final Air air;
  private final AssumedBursts assumedBursts;
  private final BitErrors bitErrors;

  public Medium(PacketSettings settings, Air air, long seed) {
    this.air = air;
    RandomStream random = RandomStream.of(seed, RandomStream.Purpose.LOSS);
    assumedBursts = new AssumedBursts(settings, random.split(0));
    bitErrors = new BitErrors(settings.phy(), air.bursts(settings.phy()), random.split(1));
  }

  /** Tunes to the channel of an event, whose loss at the anchor point holds throughout it. */
  public ChannelState openEvent(int channel, long anchorMicros) {
    ChannelState state = air.at(channel, anchorMicros);
    assumedBursts.openEvent(channel, anchorMicros, state.loss());
    bitErrors.tune(channel);
    return state;
  }

  /** Sends a packet, later than the one before. */
  public Arrival send(long startMicros, int lengthMicros, PacketSettings.Role receiver) {
    return assumedBursts
        .arrival(startMicros, lengthMicros)
        .orWorse(bitErrors.arrival(startMicros, lengthMicros, receiver));
  }
}
