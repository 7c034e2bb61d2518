package dev.afh.runtime.simulation;

/** The radio conditions of one run. They do not depend on what the link does. */
@FunctionalInterface
public interface Air {
  /** The state of a channel, valid until the next call. Time must not go back between calls. */
  ChannelState at(int channel, long timeMicros);
}
