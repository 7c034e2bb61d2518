package dev.afh.runtime.central;

import dev.afh.api.ChannelMap;
import org.jspecify.annotations.Nullable;

/**
 * How much say one of several connections has in their map. One that loses far more than the best
 * is weak, and its policy may be blaming channels for a poor signal. It is heard only while its
 * wishes are proven: the channels that it wants serve it better than the others.
 *
 * <p>But the map may be why it is weak, and a policy that sees only bad channels takes all for bad.
 * So a weak link now and then gets a trial of every channel that it wants, which goes on for as
 * long as those that it had before prove worse.
 */
final class Standing {
  /** A loss in every event. */
  private static final int ALL_LOST = 1 << 16;

  /** The events that the loss is a mean of, at first and in the end. */
  private static final int FIRST_MEMORY = 32;

  private static final int MEMORY = 256;

  /** A weak link loses more than twice what the best does, and this. */
  private static final int WEAK_MARGIN = ALL_LOST / 100;

  /**
   * What a loss on a channel that was to be good takes from a claim. A claim that is granted has
   * few pairs to be tested by, and so has to wear out.
   */
  private static final int WEAR = SignTest.WIN / 4;

  /** What a delivery takes from a trial, which thus ends once no channel loses. */
  private static final int TRIAL_WEAR = SignTest.WIN / 64;

  /** What a loss adds to the grievance. Any other event takes 1 away, so it grows above 3%. */
  private static final int GRIEVANCE = 32;

  /** The grievance that earns the first trial. Each trial multiplies it, up to the most. */
  private static final int FIRST_PATIENCE = 16 * GRIEVANCE;

  private static final int PATIENCE_FACTOR = 8;
  private static final int MOST_PATIENCE = 2048 * GRIEVANCE;

  private final SignTest wishes = new SignTest();
  private int loss;
  private int memory = FIRST_MEMORY;
  private boolean isWeak;
  private boolean isProven = true;

  /** The channels that it has not wanted at some time since its last event there. */
  private long doubted;

  private @Nullable SignTest trial;
  private ChannelMap beforeTrial = ChannelMap.NONE;
  private int grievance;
  private int patience = FIRST_PATIENCE;

  /** The recent share of events with a loss, in a unit of its own. */
  int loss() {
    return loss;
  }

  boolean isProven() {
    return isProven;
  }

  boolean isHeard() {
    return isProven || !isWeak;
  }

  boolean isOnTrial() {
    return trial != null;
  }

  /**
   * Notes an event with packets, before the policy has seen it.
   *
   * @param leastLoss of all the links, which matters only if this event has lost a packet
   */
  void add(int channel, boolean hasLost, ChannelMap wanted, ChannelMap sent, int leastLoss) {
    memory = Math.min(memory + 1, MEMORY);
    loss += ((hasLost ? ALL_LOST : 0) - loss) / memory;
    isWeak = hasLost ? loss > 2 * leastLoss + WEAK_MARGIN : isWeak;
    testWishes(channel, hasLost, wanted);
    if (trial == null) {
      considerTrial(hasLost && isWeak && sent.contains(channel), wanted, sent);
    } else if (wanted.contains(channel)) {
      if (beforeTrial.contains(channel)) {
        trial.addSuspect(hasLost);
      } else {
        trial.addOther(hasLost, hasLost ? -WEAR : -TRIAL_WEAR);
      }
      trial = trial.credit() > 0 ? trial : null;
    }
  }

  /** A delivery restores a little of the first trust, so a link that loses under 1.5% keeps it. */
  private void testWishes(int channel, boolean hasLost, ChannelMap wanted) {
    doubted |= ~wanted.bits();
    if ((doubted >> channel & 1) != 0) {
      doubted &= ~(1L << channel);
      wishes.addSuspect(hasLost);
    } else {
      int change = hasLost ? -WEAR : wishes.credit() < SignTest.TRUST ? 1 : 0;
      wishes.addOther(hasLost, isProven ? change : 0);
      isProven = isProven ? wishes.credit() > 0 : wishes.credit() >= SignTest.TRUST;
    }
  }

  /** A trial is worth its cost if the map lacks a quarter of the channels that the link wants. */
  private void considerTrial(boolean isAggrieved, ChannelMap wanted, ChannelMap sent) {
    grievance = Math.max(0, Math.min(grievance + (isAggrieved ? GRIEVANCE : -1), patience));
    if (grievance == patience && 4 * wanted.minus(sent).size() >= wanted.size()) {
      trial = new SignTest();
      beforeTrial = sent;
      grievance = 0;
      patience = Math.min(patience * PATIENCE_FACTOR, MOST_PATIENCE);
    }
  }
}
