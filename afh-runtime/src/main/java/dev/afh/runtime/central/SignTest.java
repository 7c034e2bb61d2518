package dev.afh.runtime.central;

/**
 * Weighs the claim that a link loses more on some suspect channels than on the others. An event on
 * a suspect channel is paired with the next event on another, so a fade, which strikes both, proves
 * nothing. A pair in which only one lost a packet moves the claim's credit.
 */
final class SignTest {
  /** What a pair for the claim adds. */
  static final int WIN = 256;

  /** The credit that a new claim is given. */
  static final int TRUST = 4 * WIN;

  /** What a pair against it takes away. So the odds of a loss must be twice as high. */
  private static final int DEFEAT = 2 * WIN;

  private static final int LIMIT = 16 * WIN;

  private int credit = TRUST;
  private boolean hasSuspect;
  private boolean hasSuspectLost;

  int credit() {
    return credit;
  }

  void addSuspect(boolean hasLost) {
    hasSuspect = true;
    hasSuspectLost = hasLost;
  }

  /** {@code change} is what the event does to the credit by itself, beside any pair. */
  void addOther(boolean hasLost, int change) {
    int pair = !hasSuspect || hasSuspectLost == hasLost ? 0 : hasLost ? -DEFEAT : WIN;
    hasSuspect = false;
    credit = Math.max(-LIMIT, Math.min(credit + pair + change, LIMIT));
  }
}
