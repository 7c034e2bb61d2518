package dev.afh.traces;

import dev.afh.traces.SyntheticCapture.Sent;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** A link that loses a third of its tries on nine channels, which change every 1,500 events. */
public final class LossyLink {
  static final int EVENTS = 4500;

  public final SyntheticCapture capture;
  private final List<String> outcomes = new ArrayList<>();

  public LossyLink(boolean isAlgorithm2, Random random) {
    SyntheticLink link = isAlgorithm2 ? new SyntheticLink().withAlgorithm2() : new SyntheticLink();
    for (int event = 0; event < EVENTS; event++) {
      boolean isUnderWifi = link.channel(event) / 9 == event / 1500;
      boolean isLost = random.nextDouble() < (isUnderWifi ? 0.33 : 0.01);
      outcomes.add(isLost ? List.of("T", "NA", "NT").get(random.nextInt(3)) : "A");
    }
    capture = link.exchanges(EVENTS, outcomes::get).capture;
  }

  public double truePdr() {
    String tries = String.join("", outcomes);
    return (double) tries.chars().filter(outcome -> outcome == 'A').count() / tries.length();
  }

  /** The sniffer misses what the peripheral missed, and garbles what that got corrupt. */
  public void shareLosses() {
    List<Sent> heard = new ArrayList<>();
    int[] tries = new int[EVENTS];
    for (Sent sent : capture.packets) {
      char outcome =
          sent.isFromCentral() ? outcomes.get(sent.event()).charAt(tries[sent.event()]++) : 'A';
      if (outcome != 'T') {
        heard.add(outcome == 'N' ? SyntheticLink.garbled(sent) : sent);
      }
    }
    capture.packets.clear();
    capture.packets.addAll(heard);
  }
}
