package dev.afh.traces.sniffer;

import dev.afh.api.ChannelMap;
import dev.afh.link.ChannelSelection;
import dev.afh.link.ConnectionTiming;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the hopping of a link on all 37 channels whose connection request was not captured, by
 * trying each algorithm at each value of the counter. It holds until an event contradicts it.
 */
final class HoppingSearch {
  /** Far more than a wrong guess could match by chance. */
  private static final int EVENTS = 12;

  private static final int[] CHANNELS = ChannelMap.ALL.channels();

  private final int accessAddress;
  private final List<Seen> first = new ArrayList<>();
  private Optional<Guess> guess = Optional.empty();

  private record Seen(long counter, int channel) {}

  private record Guess(ChannelSelection algorithm, int counterOffset) {
    int channel(long counter) {
      return algorithm.channel(counter + counterOffset, ChannelMap.ALL, CHANNELS);
    }

    boolean predicts(Seen event) {
      return channel(event.counter) == event.channel;
    }
  }

  HoppingSearch(int accessAddress) {
    this.accessAddress = accessAddress;
  }

  void add(long counter, int channel) {
    Seen event = new Seen(counter, channel);
    if (first.size() == EVENTS) {
      guess = guess.filter(held -> held.predicts(event));
      return;
    }
    first.add(event);
    if (first.size() == EVENTS) {
      guess =
          guesses()
              .filter(one -> one.predicts(event) && first.stream().allMatch(one::predicts))
              .findFirst();
    }
  }

  OptionalInt channelAt(long counter) {
    return guess.isPresent() ? OptionalInt.of(guess.get().channel(counter)) : OptionalInt.empty();
  }

  private Stream<Guess> guesses() {
    return Stream.concat(
        IntStream.rangeClosed(5, 16)
            .mapToObj(ChannelSelection.Algorithm1::new)
            .flatMap(algorithm -> guesses(algorithm, ChannelMap.CHANNEL_COUNT)),
        guesses(
            ChannelSelection.Algorithm2.forAccessAddress(accessAddress),
            ConnectionTiming.COUNTER_PERIOD));
  }

  private static Stream<Guess> guesses(ChannelSelection algorithm, int period) {
    return IntStream.range(0, period).mapToObj(offset -> new Guess(algorithm, offset));
  }
}
